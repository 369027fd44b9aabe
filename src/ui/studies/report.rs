//! Runs a study whenever the plan is at rest, and draws its report as it arrives.

use super::chosen;
use super::figure::FigureView;
use crate::analysis::studies::Study;
use crate::editor::Action;
use crate::editor::state::Verdict;
use crate::report::{Block, Report};
use crate::ui::browser;
use crate::ui::panel::PanelProps;
use crate::ui::settings::Setting;
use crate::ui::shared::Shared;
use crate::ui::widgets::sheet::SheetView;
use crate::ui::workers::analyst;
use crate::ui::workers::remote::News;
use crate::ui::workspace::Workspace;
use crate::worker::analyst::{Job, Reply};
use yew::prelude::*;

pub fn study(workspace: &Workspace, study: Study) -> Html {
    html! { <StudyView workspace={workspace.clone()} {study} /> }
}

/// For a study that its controls may fail to describe.
pub fn study_or_cause(workspace: &Workspace, asked: Result<Study, String>) -> Html {
    match asked {
        Ok(asked) => study(workspace, asked),
        Err(cause) => html! { <p class="card alarm" role="alert">{cause}</p> },
    }
}

pub fn front(PanelProps { workspace, settings, on, .. }: &PanelProps) -> Html {
    let point = settings.get(Setting::Point).map(String::from);
    let onchoose = on.set.reform(|key| vec![(Setting::Point, key)]);
    html! { <StudyView workspace={workspace.clone()} study={Study::TradeOffs} {point} {onchoose} /> }
}

#[derive(Properties, PartialEq)]
pub struct ViewProps {
    pub workspace: Workspace,
    pub study: Study,
    /// The key of the chart's point whose plan is shown.
    #[prop_or_default]
    pub point: Option<String>,
    #[prop_or_default]
    pub onchoose: Callback<Option<String>>,
    /// With the report while it is final, and with nothing at other times.
    #[prop_or_default]
    pub onended: Callback<Option<Shared<Report>>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// The report, if there is one, is of an earlier scenario.
    Waiting,
    Starting,
    Running,
    Ended,
    Stopped,
    Failed,
}

#[component]
pub fn StudyView(ViewProps { workspace, study, point, onchoose, onended }: &ViewProps) -> Html {
    let Workspace { work, state, .. } = workspace;
    let (report, phase) = (use_state(|| Shared::new(Report::default())), use_state_eq(|| Phase::Waiting));
    let (pending, attempt) = (use_mut_ref(|| None), use_state_eq(|| 0));
    // While the plan is still moving nothing runs, so that a drag has the processor to itself.
    let is_at_rest = !matches!(state.verdict, Verdict::Searching | Verdict::Mistakes)
        && !work.scenario.goals.lack_a_curve();
    let question = is_at_rest
        .then(|| (Shared(work.scenario.plant.clone()), work.scenario.goals.clone(), study.clone(), *attempt));
    {
        let (report, phase, pending) = (report.setter(), phase.setter(), pending.clone());
        let (work, shown) = (work.clone(), state.current().cloned());
        let (bound, least_shortfalls) = (state.bound, state.least_shortfalls);
        use_effect_with(question, move |question| {
            phase.set(if question.is_some() { Phase::Starting } else { Phase::Waiting });
            let listener = move |news| match news {
                News::Reply(Reply::Report(latest), _) => {
                    report.set(Shared::new(latest));
                    phase.set(Phase::Running);
                }
                News::Failed => phase.set(Phase::Failed),
                News::Ended | News::Reply(..) => phase.set(Phase::Ended),
            };
            let plan = shown.map(|shown| shown.plan.lots().clone());
            pending.replace(question.as_ref().map(|(_, _, study, _)| {
                analyst::ask(
                    &work.scenario,
                    Job::Study(study.clone(), plan, bound, least_shortfalls),
                    listener.into(),
                )
            }));
            move || drop(pending.take())
        });
    }
    let stop = {
        let phase = phase.setter();
        browser::once(Callback::from(move |_| {
            pending.take();
            phase.set(Phase::Stopped);
        }))
    };
    let again = browser::once(Callback::from(move |_| attempt.set(*attempt + 1)));
    let again = html! { <button onclick={again}>{"Run again"}</button> };
    let (done, total) = report.progress;
    let status = match *phase {
        Phase::Waiting if state.verdict == Verdict::Mistakes => {
            html! { {"Mend the scenario’s mistakes to see this."} }
        }
        Phase::Waiting if state.verdict != Verdict::Searching => {
            html! { {"This needs curves, which are fitted once there is a plan."} }
        }
        Phase::Waiting => html! { {"Waiting for the plan."} },
        Phase::Starting => {
            html! { <><span class="spinner" />{"Working"}<button onclick={stop}>{"Stop"}</button></> }
        }
        Phase::Running => {
            html! { <><span class="spinner" />{format!("{done} of {total} done")}<button onclick={stop}>{"Stop"}</button></> }
        }
        Phase::Stopped => html! { <>{"Stopped."}{again}</> },
        Phase::Failed => html! { <>{analyst::UNAVAILABLE}{again}</> },
        Phase::Ended => Html::default(),
    };
    let onended = onended.clone();
    use_effect_with(
        matches!(*phase, Phase::Ended | Phase::Stopped).then(|| (*report).clone()),
        move |ended| onended.emit(ended.clone()),
    );
    let is_stale = matches!(*phase, Phase::Waiting | Phase::Starting);
    let chosen = point.clone().filter(|_| !is_stale);
    let blocks = use_memo(((*report).clone(), chosen), |(report, chosen)| {
        html! { for block in &report.blocks { {view(workspace, block, chosen.as_deref(), onchoose)} } }
    });
    html! {
        <>
            if *phase != Phase::Ended { <p class="status progress" role="status">{status}</p> }
            <div class={classes!("report", is_stale.then_some("stale"))}
                aria-busy={(!matches!(*phase, Phase::Ended | Phase::Stopped)).to_string()}>{(*blocks).clone()}</div>
        </>
    }
}

fn view(
    workspace: &Workspace,
    block: &Block,
    chosen: Option<&str>,
    onchoose: &Callback<Option<String>>,
) -> Html {
    match block {
        Block::Text { title, paragraphs, formulas } => html! {
            <section class="card prose">
                if !title.is_empty() { <h3>{title}</h3> }
                for paragraph in paragraphs { <p>{paragraph}</p> }
                if !formulas.is_empty() { <pre>{formulas.join("\n")}</pre> }
            </section>
        },
        Block::Sheet { sheet, note, offers } => {
            let buttons = offers.iter().map(|offer| {
                offer
                    .as_ref()
                    .map(|offer| (offer.label.clone(), workspace.on(Action::Remedy(offer.clone().into()))))
            });
            html! { <SheetView sheet={Shared::new(sheet.clone())} note={note.clone()} buttons={buttons.collect::<Vec<_>>()} /> }
        }
        Block::Figure(figure) => {
            let plan =
                figure.tips.iter().find_map(|tip| tip.plan.as_ref().filter(|_| chosen == Some(&tip.key())));
            let onpress = onchoose.reform(|key| {
                browser::focus_soon(chosen::ID.into());
                Some(key)
            });
            html! {
                <>
                    <FigureView figure={Shared::new(figure.clone())} chosen={chosen.map(String::from)} onchoose={onpress} />
                    {plan.and_then(|plan| chosen::view(workspace, plan, onchoose))}
                </>
            }
        }
    }
}
