use super::suppliers::Suppliers;
use super::{Props, add_button_id, inputs};
use crate::editor::Action;
use crate::scenario::{Cell, Kind, Plant, Table, Value};
use crate::ui::Shared;
use crate::ui::app::Msg;
use crate::ui::widgets::icon::{Icon, icon, icon_button};
use crate::ui::widgets::pager::{Key, View, use_pager};
use yew::prelude::*;

fn help(table: Table) -> &'static str {
    match table {
        Table::Order | Table::Components => {
            "What goes into one product. Copying or removing a component does the same to its offers and routes."
        }
        Table::Offers => {
            "Who sells what. Trucks arrive one after another. A committed offer is always bought, to its minimum at least; any other may be left out."
        }
        Table::Suppliers => {
            "A fee that is paid once if anything is bought from the supplier. A supplier with no fee needs no row."
        }
        Table::Machines => {
            "Machines turn material into parts. The capacity is shared by all that a machine makes, and each component run on it costs one set-up."
        }
        Table::Routes => "A component runs only on the machines listed for it here.",
        Table::Assemblers => "Assemblers turn parts into products. The capacity counts products started.",
    }
}

#[component]
pub fn TableEditor(props: &Props) -> Html {
    let Props { context, spotlight, .. } = props;
    let (send, work) = (&context.send, &context.work);
    let (table, plant) = (spotlight.table, &work.scenario.plant);
    let (rows, columns) = (plant.rows(table), table.columns());
    let pager = use_pager(rows.count(), columns.len(), 0, &|row, column| match rows.get(row, column) {
        Value::Text(text) => Key::Text(text),
        value => Key::Number(value.number().unwrap_or(f64::from(u8::from(value == Value::Flag(true))))),
    });
    let view = pager.view.setter();
    use_effect_with(spotlight.clone(), move |spotlight| {
        spotlight.row.into_iter().for_each(|row| view.set(View::at_row(row)))
    });

    let headings = columns.iter().enumerate().map(|(column, described)| {
        let unit = described.unit(&plant.order.currency);
        pager.heading(
            column,
            described.kind.unit().is_some(),
            html! { <>{described.label}<small>{unit}</small></> },
        )
    });
    // Rows have no keys, so that another page fills the same inputs instead of making new ones.
    let row_view = |row: usize| {
        let name = format!("{} {}", table.row_noun(), row + 1);
        html! {
            <tr>
                for (column, described) in columns.iter().enumerate() {
                    <td class={described.key}>{inputs::cell(context, Cell { table, row, column }, format!("{}, {name}", described.label))}</td>
                }
                <td class="row-tools">
                    {icon_button(Icon::Copy, format!("Copy {name}"), false, send.on(Action::CopyRow(table, row)))}
                    {icon_button(Icon::Close, format!("Remove {name}"), false, send.on(Action::RemoveRow(table, row)))}
                </td>
            </tr>
        }
    };
    html! {
        <>
            <div class="card-head">
                <p>{help(table)}</p>
                {pager.search(table.key())}
            </div>
            if rows.count() > 0 {
                <div class="scroller">
                    <table class={classes!("entry", table.key())}>
                        <thead><tr>{for headings}<td /></tr></thead>
                        <tbody>{for pager.rows().map(row_view)}</tbody>
                    </table>
                </div>
            }
            <div class="card-foot">
                <button id={add_button_id(table)} onclick={send.on(Action::AddRow(table))}>{icon(Icon::Plus)}{format!("Add {}", table.row_noun())}</button>
                <button class="leading" onclick={send.on(Msg::Import(Some(crate::ui::import::Request::into_table(table))))}>{"Paste or import…"}</button>
                {pager.pages()}
            </div>
            if table == Table::Offers { <Suppliers {send} plant={Shared(plant.clone())} /> }
            for column in columns {
                if let Kind::Reference(other) = column.kind { <Names table={other} plant={Shared(plant.clone())} /> }
            }
        </>
    }
}

#[derive(Properties)]
struct NamesProps {
    table: Table,
    plant: Shared<Plant>,
}

/// Thousands of options are drawn again only when a name has changed.
impl PartialEq for NamesProps {
    fn eq(&self, other: &Self) -> bool {
        let (own, others) = (self.plant.rows(self.table), other.plant.rows(other.table));
        self.table == other.table
            && own.count() == others.count()
            && (0..own.count()).all(|row| own.get(row, 0) == others.get(row, 0))
    }
}

#[component]
fn Names(NamesProps { table, plant }: &NamesProps) -> Html {
    let count = plant.rows(*table).count();
    html! {
        if count > inputs::MOST_IN_A_SELECT {
            <datalist id={inputs::list_id(*table)}>for row in 0..count { <option value={plant.row_name(*table, row)} /> }</datalist>
        }
    }
}
