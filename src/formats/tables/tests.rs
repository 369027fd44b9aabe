use super::heading;
use super::import::{Choices, preview};
use crate::formats::csv;
use crate::formats::number::Decimal;
use crate::formats::tests::awkward_scenario;
use crate::plan::sheets::{Entry, Sheet};
use crate::scenario::{Plant, Table};
use crate::testing::{garbled, paper};
use std::rc::Rc;

fn imported(text: &[u8], choices: &Choices) -> Result<Rc<Plant>, String> {
    let outcome = preview(&paper().0.plant, text, choices).and_then(|preview| preview.outcome);
    outcome.map(|(plant, _)| plant).map_err(|refusal| refusal.0.join("\n"))
}

fn plain(text: &str) -> Result<Rc<Plant>, String> {
    imported(text.as_bytes(), &Choices::default())
}

#[test]
fn files_as_people_save_them_give_what_a_clean_one_gives() {
    let clean =
        plain("name,setup_cost,unit_cost,disposal_cost,yield,capacity\nFräse,1500,2.5,0,0.95,40000\n")
            .unwrap();
    assert_eq!(clean.machines.len(), 4);
    let german = "Maschinenliste 2026\r\n\r\nCAPACITY;Name;Set-up cost (€);Unit cost;Disposal cost;Yield (%)\r\n;;;;;\r\n40.000; Fräse ;1.500;2,50 €;0;95\r\n";
    let pasted = "Machine\tSet-up cost\tUnit cost\tDisposal cost\tYield\tCapacity\tNote\nFräse\t$1,500\t$2.50\t0\t95%\t40,000\tnew, blue\n";
    let quoted = "sep=,\r\"Name\", \"Set-up cost\",Unit cost,Disposal cost,Yield,Capacity\r=\"Fräse\",\"1,500.00\",2.5,0,95 %,4E4";
    let utf16: Vec<u8> = format!("\u{feff}{pasted}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (windows, ..) = encoding_rs::WINDOWS_1252.encode(german);
    for bytes in [
        german.as_bytes(),
        pasted.as_bytes(),
        quoted.as_bytes(),
        &utf16,
        &windows,
        format!("\u{feff}{german}").as_bytes(),
    ] {
        assert_eq!(
            imported(bytes, &Choices::default()).as_ref(),
            Ok(&clean),
            "{}",
            String::from_utf8_lossy(bytes)
        );
    }
}

#[test]
fn odd_spaces_in_a_known_name_update_its_row() {
    let prices = "Component,Supplier,Material,Unit cost\nComponent  1,Supplier\u{a0}1,new,77";
    let plant = plain(prices).unwrap();
    assert_eq!((plant.offers.len(), plant.offers[0].unit_cost()), (12, 77.0));
}

#[test]
fn what_can_be_read_in_two_ways_is_asked_and_the_answer_is_used() {
    let choices = Choices { table: Some(Table::Machines), ..Choices::default() };
    let capacity = b"Name;Capacity\n\nMachine 1;1,500";
    assert!(
        imported(capacity, &choices)
            .unwrap_err()
            .contains("Machines, row 3 “Machine 1”, Capacity: “1,500” could be 1500 or 1.5")
    );
    assert_eq!(
        imported(capacity, &Choices { decimal: Some(Decimal::Point), ..choices }).unwrap().machines[0]
            .capacity(),
        1500.0
    );

    let rate = b"Component,Supplier,Material,Defect rate\nComponent 1,Supplier 1,new,5";
    assert!(
        imported(rate, &Choices::default())
            .unwrap_err()
            .contains("5 has no % sign, and its header has no unit")
    );
    assert_eq!(
        imported(rate, &Choices { in_percent: Some(true), ..Choices::default() }).unwrap().offers[0]
            .defect_rate(),
        0.05
    );
}

#[test]
fn rows_are_updated_by_name_and_others_stay_unless_asked() {
    let text = b"Machine 2\t777";
    let choices = Choices {
        table: Some(Table::Machines),
        assigned: Some(vec![Some(0), Table::Machines.column("capacity")]),
        ..Choices::default()
    };
    let plant = imported(text, &choices).unwrap();
    assert_eq!(
        (plant.machines.len(), plant.machines[1].capacity(), plant.machines[1].r#yield()),
        (3, 777.0, 0.99)
    );
    assert_eq!(
        imported(text, &Choices { removes_others: true, ..choices.clone() }).unwrap().machines.len(),
        1
    );
    assert_eq!(imported(b"Lathe\t777", &choices).unwrap().machines[3].r#yield, None);
    assert!(
        plain("Component,Supplier,Minimum\nComponent 1,Yard,4").unwrap_err().contains("which new rows need")
    );
    assert!(plain("Component,Machine,CO2 (t)\nComponent 1,Machine 2,4").unwrap_err().contains("CO₂ a unit"));
}

#[test]
fn names_survive_csv_and_cannot_be_formulas() {
    for seed in 0..60 {
        let plant = awkward_scenario(seed).plant;
        let header: Vec<String> =
            Table::Components.columns()[..2].iter().map(|column| heading(column, "")).collect();
        let rows = plant
            .components
            .iter()
            .map(|component| vec![Entry::text(&component.name), Entry::Number(component.per_product(), 2)]);
        let bytes = csv::write(&Sheet { title: String::new(), header, rows: rows.collect() });
        assert!(!String::from_utf8_lossy(&bytes).lines().any(|line| line.starts_with(['=', '@'])));
        let read = preview(&Rc::default(), &bytes, &Choices::default()).unwrap().outcome.unwrap().0;
        let names = |plant: &Plant| plant.components.iter().map(|row| row.name.clone()).collect::<Vec<_>>();
        assert_eq!(names(&read), names(&plant), "seed {seed}");
    }
}

#[test]
fn a_garbled_table_is_refused_or_gives_a_valid_plant() {
    let mut rng = fastrand::Rng::with_seed(1);
    let sample = "Title\nName;Set-up cost;Unit cost;Disposal cost;Yield (%);Capacity\nMachine 1;1.500,5;\"2\";0;95;40 000\n台南;1;2;3;4%;5\n";
    let mut accepted = 0;
    for _ in 0..3000 {
        if let Ok(plant) = imported(&garbled(&mut rng, sample.as_bytes()), &Choices::default()) {
            assert!(crate::scenario::Network::new(plant).is_ok());
            accepted += 1;
        }
    }
    assert!(accepted > 100);
}
