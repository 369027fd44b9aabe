//! Words, units and shapes.

use super::check;
use crate::scenario::Table;

const AT_8: &str = "Frame from Birch: Unit cost 8 $";
const AT_1_50: &str = "Gear from Birch: Unit cost 1.5 $";
const WITH_BREAK: &str = "Frame from Birch: Price breaks 100: 9";

#[test]
fn the_words_of_buyers_and_their_systems() {
    check(
        Table::Offers,
        &[
            ("Item No.,Vendor Name,Net Price\nFRAME,birch,8", AT_8, "“FRAME” as “Frame”"),
            (
                "Part #,Description,Vendor No.,Vendor,Unit Price\n4711,Frame,V2,Birch,8",
                AT_8,
                "“Part #” and “Vendor No.” are not used",
            ),
            ("Material,Vendor,Net price,Crcy,Per\nFrame,Birch,800,USD,100", AT_8, ""),
            ("Artikel;Lieferant;Preis\nFrame;Birch;8,00", AT_8, ""),
            ("item_code,supplier,price_list_rate\nFrame,Birch,8", AT_8, ""),
            ("Part,Vendor,List price,Net price\nFrame,Birch,9,8", AT_8, "“List price” is not used"),
            ("Part,Vendor,Price/unit,Qty,UoM\nFrame,Birch,8,1,EA", AT_8, ""),
            (
                "Part,Vendor,Price (excl. VAT),Weight (kg),Last price\nFrame,Birch,8,3,9",
                "Frame: Weight 3 kg; Frame from Birch: Unit cost 8 $",
                "“Last price”",
            ),
            ("Part,Vendor,Unit cost,Net price\nFrame,Birch,9,8", "refused: second one for Unit cost", ""),
            ("Part,Vendor,Landed price\nFrame,Birch,8", "refused: Did you mean “Unit cost”", ""),
            ("Part,Vendor,Price,Qty\nFrame,Birch,8,500", "refused: could be the minimum", ""),
            ("Part,Vendor,Price,Minimum batch\nFrame,Birch,8,500", "refused: Did you mean “Minimum", ""),
            (
                "Part,Vendor,Type,Price\nGear,Yard,Reman,1\nFrame,YARD,core,2",
                "Gear from Yard (recycled): Unit cost 1 $; Frame from Yard (recycled): Unit cost 2 $",
                "",
            ),
            ("Part,Vendor,Condition,Price\nGear,Yard,Steel,1", "refused: Must be new or recycled", ""),
            (
                "Part,Vendor,Max,MOQ\nGear,Alder,No limit,none\nGear,Birch,∞,-",
                "Gear from Alder: Maximum no limit; Gear from Birch: Maximum no limit",
                "",
            ),
            (
                "Part,Vendor,Price\nFrame,Birch,-\nGear,Birch,POA",
                "refused: row 3 “Gear from Birch (new)”, Unit cost: “POA” is not",
                "",
            ),
            ("Part,Vendor,Price\nFrame,Birch,0", "Frame from Birch: Unit cost 0 $", "count as free"),
            ("Part,Vendor,Price,Order multiple\nFrame,Birch,8,0", AT_8, ""),
            ("Part,Vendor,Price,Delivery\nFrame,Birch,8,25", "refused: Did you mean “Lead time", ""),
            ("Part,Vendor,Delivery\nFrame,Birch,2 weeks", "Frame from Birch: Lead time 14 days", ""),
            ("Supplier: Birch\n\nPart,Price\nFrame,8", AT_8, "Supplier is “Birch” in every row"),
            (
                "Part,Vendor,Qty per product,Price\nFrame,Birch,2,8",
                "Frame: Per product 2 units; Frame from Birch: Unit cost 8 $",
                "",
            ),
        ],
    );
    check(
        Table::Components,
        &[
            (
                "Item No.,Quantity,Qty on hand,Unit,Stock value\nGear,4 pcs,60,pcs,120",
                "Gear: Per product 4 units; Gear: On hand 60 units",
                "“Stock value”",
            ),
            (
                "Level,Part,Qty per alternator,Min stock\n1,Gear,4,9",
                "Gear: Per product 4 units",
                "“Min stock”",
            ),
            ("Part,Qty per 100\nGear,250", "Gear: Per product 2.5 units", ""),
            ("Part,Qty\nGear,-", "Gear: Per product 0 units", ""),
            ("Part,Qty\nGear,2\nGear,2", "Gear: Per product 4 units", "Do they count again?"),
        ],
    );
}

#[test]
fn units_are_converted_or_refused() {
    check(
        Table::Offers,
        &[
            ("Part,Vendor,Price per 100\nGear,Birch,150", AT_1_50, "“150” is read as 1.5 each"),
            ("Part,Vendor,\"Price/1,000 pcs\"\nGear,Birch,1500", AT_1_50, ""),
            ("Part,Vendor,Price [USD/M]\nGear,Birch,1500", AT_1_50, ""),
            ("Part,Vendor,Price per thousand\nGear,Birch,1500", AT_1_50, ""),
            ("Part,Vendor,Price (cents)\nGear,Birch,150", AT_1_50, ""),
            ("Part,Vendor,Price\nGear,Birch,$150/100", AT_1_50, ""),
            ("Part,Vendor,Price\nGear,Birch,150c", AT_1_50, ""),
            ("Part,Vendor,Price\n,,per 100\nGear,Birch,150", AT_1_50, ""),
            (",,per 100\nPart,Vendor,Price\nGear,Birch,150", AT_1_50, ""),
            ("Part,Vendor,Price\ntext,text,USD/100\nGear,Birch,150", AT_1_50, ""),
            ("All prices per 100 pieces\nPart,Vendor,Price\nGear,Birch,150", AT_1_50, "hold for every row"),
            ("Part,Vendor,Price\nGear,Birch,150\n\nPrices are per 100", AT_1_50, ""),
            ("Prices per 15 March 2027\nPart,Vendor,Price\nGear,Birch,1.5", AT_1_50, ""),
            ("Price list 2026/27\nPart,Vendor,Price\nGear,Birch,1.5", AT_1_50, ""),
            ("Part,Vendor,Price,Price unit\nGear,Birch,150,C", AT_1_50, ""),
            ("Part,Vendor,Price,Unit\nGear,Birch,75,box of 50", AT_1_50, ""),
            ("Part,Vendor,Price,UoM\nGear,Birch,18,dozen", AT_1_50, ""),
            ("Part,Vendor,Price per 100,UoM\nGear,Birch,150,pcs", AT_1_50, ""),
            (
                "Part,Vendor,Price per pack,Pack size\nGear,Birch,75,50",
                "Gear from Birch: Unit cost 1.5 $; Gear from Birch: Pack size 50 units",
                "",
            ),
            ("Part,Vendor,Price,Unit\nGear,Birch,75,box", "refused: How many pieces is one of those?", ""),
            (
                "Part,Vendor,Pack price,Pack qty\nGear,Birch,75,50",
                "Gear from Birch: Unit cost 1.5 $; Gear from Birch: Pack size 50 units",
                "",
            ),
            ("Part,Vendor,Price,Basis\nGear,Birch,150,per 100", AT_1_50, ""),
            (
                "Part,Vendor,Price,Note\nGear,Birch,150,new price per 100",
                "refused: row 2: “new price per 100”. “Note” says",
                "",
            ),
            ("Part,Vendor,MOQ\nGear,Birch,\"1,000\"", "Gear from Birch: Minimum 1,000 units", ""),
            ("Part,Vendor,Price per kg\nGear,Birch,3", "refused: this row is per “kg”", ""),
            ("Part,Vendor,Price,UoM\nGear,Birch,3,kg", "refused: per “kg”", ""),
            ("Part,Vendor,Price (100)\nGear,Birch,150", "refused: its unit cannot be turned", ""),
            ("Part,Vendor,MOQ (pallets)\nGear,Birch,2", "refused: its unit cannot be turned", ""),
            ("Part,Vendor,CO2e (g)\nGear,Birch,70", "Gear from Birch: CO₂ a unit 0.07 kg", ""),
            ("Part,Vendor,tCO2e\nGear,Birch,0.07", "Gear from Birch: CO₂ a unit 70 kg", ""),
            (
                "Part,Vendor,Lead time (wks)\nGear,Birch,3\nGear,Alder,5 days",
                "Gear from Alder: Lead time 5 days; Gear from Birch: Lead time 21 days",
                "",
            ),
            ("Part,Vendor,Lead time,Unit\nGear,Birch,3,weeks", "Gear from Birch: Lead time 21 days", ""),
            ("Part,Vendor,Lead time\nGear,Birch,10 working days", "Gear from Birch: Lead time 14 days", ""),
            (
                "Lead times in weeks\nPart,Vendor,Lead time\nGear,Birch,3",
                "Gear from Birch: Lead time 21 days",
                "",
            ),
            ("Part,Vendor,Lead time\nGear,Birch,2-3 weeks", "refused: is a range", ""),
            ("Part,Vendor,Defects (ppm)\nGear,Birch,500", "Gear from Birch: Defect rate 0.05%", ""),
        ],
    );
    check(
        Table::Machines,
        &[("Machine,Capacity (hours)\nPress,160", "Press: Capacity 160; Press: Counted in hours", "")],
    );
    check(Table::Routes, &[("Part,Machine,Cycle time (min)\nGear,Press,3", "refused: counted in units", "")]);
}

#[test]
fn no_currency_is_taken_at_par() {
    check(
        Table::Offers,
        &[
            ("Part,Vendor,Price USD\nFrame,Birch,US$8", AT_8, ""),
            ("Freight is €50 an order\nPart,Vendor,Price\nFrame,Birch,8", AT_8, ""),
            ("Part,Vendor,Price\nFrame,Birch,8 eur", "refused: (EUR)", ""),
            ("Part,Vendor,Price\nFrame,Birch,C$8", "refused: (CAD)", ""),
            ("Part,Vendor,Price\nFrame,Birch,900円", "refused: (JPY)", ""),
            ("Part,Vendor,Price\nFrame,Birch,8 XOF", "refused: XOF", ""),
            ("Part,Vendor,Price\nFrame,Birch,95p", "refused: (GBP)", ""),
            ("Part,Vendor,Price (XOF)\nFrame,Birch,8", "refused: XOF", ""),
            ("Part,Vendor,Price (Canadian dollars)\nFrame,Birch,8", "refused: CAD", ""),
            ("Part,Vendor,Price,Currency,Kind\nFrame,Birch,8,US Dollar,RM", AT_8, ""),
            ("Part,Vendor,Price,Note\nFrame,Birch,8,quoted in EUR", "refused: may change the price", ""),
            ("Part,Alder,Birch\n,USD,JPY\nFrame,10,900", "refused: Amounts are in JPY", ""),
            ("Part,Vendor,EUR price\nFrame,Birch,8", "refused: EUR", ""),
            ("Part,Vendor,Price €\nFrame,Birch,8", "refused: €", ""),
            ("Part,Vendor,Price (CAD)\nFrame,Birch,$8", "refused: CAD", ""),
            ("Part,Vendor,Price,Paid in\nFrame,Birch,8,GBP", "refused: GBP", ""),
            ("Part,Vendor,Price,Currency\nFrame,Birch,€8,USD", "refused: both € and USD", ""),
            ("Part,Vendor,Price breaks\nFrame,Birch,100: €8", "refused: €", ""),
            ("Currency:,EUR\nPart,Vendor,Price\nFrame,Birch,8", "refused: EUR", ""),
            ("Price list 2027 (SEK)\nPart,Vendor,Price\nFrame,Birch,8", "refused: SEK", ""),
            ("Part,Vendor,Price\n,,EUR\nFrame,Birch,8", "refused: EUR", ""),
            ("Part,Vendor,Price\nFrame,Birch,8\nAll prices in euros", "refused: EUR", ""),
            ("Part,Vendor,Price\nFrame,Birch,8\nPrices in EUR\nGear,Birch,2", "refused: not clear how", ""),
        ],
    );
}

#[test]
fn totals_footers_and_groups_are_told_from_rows() {
    check(
        Table::Offers,
        &[
            (
                "Part,Vendor,Price\nFrame,Alder,10\n,Birch,8\nFrame total,,18\nGear,Alder,2\n,Subtotal,2\nGRAND TOTAL:,,20",
                AT_8,
                "rows 4 “Frame total 18”",
            ),
            ("Part,Vendor,Price\nFrame,Alder,10\nFrame,Birch,8\n,,18", AT_8, "row 4 “18”"),
            ("Part,Vendor,Price\nFrame,Birch,8\nValid until:,31 March\nPage 1 of 1", AT_8, "Valid until"),
            (
                "Part,Vendor,Price\nFrame\n,Birch,8\nPart,Vendor,Price\nSmall parts\nGear,Alder,2",
                AT_8,
                "Small parts",
            ),
            ("Vendor,Part,Price\nBirch,Gear,3\n,Frame,8", AT_8, "row above: row 3"),
            (
                "Vendor,Condition,Part,Price\nYard,used,Frame,5\n,,Gear,1",
                "Frame from Yard (recycled): Unit cost 5 $; Gear from Yard (recycled): Unit cost 1 $",
                "",
            ),
            ("Part,Vendor,Price\nFrame,Birch,8\nAverage,,8", AT_8, "Average"),
            ("Item,Vendor,Unit,Lead\nNo.,name,price,time\nFrame,Birch,8,0", AT_8, ""),
            ("Part,Vendor,Terms,\n,,Price,MOQ\nFrame,Birch,8,0", AT_8, ""),
            ("Part,Vendor,Price\nFrame,Birch,8\nFrame,Birch,8", AT_8, "says the same"),
            ("Part,Vendor,Price\nGear,Alder,2\nFrame,Total,8", "Frame from Total: Unit cost 8 $", ""),
            (
                "Part,Vendor,Price\nFrame,Alder,10\nFrame,Birch,8\n,Birch,3",
                "refused: row 4, Component: The cell is empty",
                "",
            ),
            ("Part,Vendor,Price\nFrame,Birch,8\nGear,Birch,", "refused: row 3", ""),
            (
                "Part,Vendor,Price\nFrame,Birch,8\nFrame,Birch,9",
                "refused: another price for the same quantity",
                "",
            ),
        ],
    );
    check(
        Table::Components,
        &[
            (
                "Part,Qty\nFrame,1\nGear,4\nTotal parts,5\n\nDrawn by J. Smith",
                "Gear: Per product 4 units",
                "J. Smith",
            ),
            ("Part,Qty\nGear,4\nSum,4\nNote: spares are not counted", "Gear: Per product 4 units", "Sum"),
            (
                "Part,Qty\nFrame,1\nTotal loss pump,2\nSpring,",
                "Total loss pump: Per product 2 units; Spring: ",
                "",
            ),
        ],
    );
}

#[test]
fn several_prices_become_breaks_or_offers() {
    check(
        Table::Offers,
        &[
            ("Part,Vendor,Qty,Price\nFrame,Birch,100,9\nFrame,Birch,1,12", WITH_BREAK, "as price breaks"),
            ("Part,Vendor,From qty,Price\nFrame,Birch,1,12\n,,100,9", WITH_BREAK, ""),
            ("Part,Vendor,Qty,Price\nFrame,Birch,1-99,12\nFrame,Birch,100+,9", WITH_BREAK, ""),
            ("Part,Vendor,Min,Max,Price\nFrame,Birch,0,99,12\nFrame,Birch,100,1000,9", WITH_BREAK, ""),
            ("Part,Vendor,1+,100+,500+\nFrame,Birch,12,9,", WITH_BREAK, ""),
            ("Part,Vendor,Price 1-99,Price 100-499\nFrame,Birch,12,9", WITH_BREAK, ""),
            ("Part,Vendor,Price,Price @ 100\nFrame,Birch,12,9", WITH_BREAK, ""),
            ("Part,Vendor,Price (1+),Price (100+)\nFrame,Birch,12,9", WITH_BREAK, ""),
            ("Part,Vendor,1 pc,100 pcs\nFrame,Birch,12,9", WITH_BREAK, ""),
            ("Part,Vendor,Price,\n,,1,100\nFrame,Birch,12,9", WITH_BREAK, ""),
            (
                "Part,Vendor,Qty 1,Price 1,Qty 2,Price 2,Qty 3,Price 3\nFrame,Birch,1,12,100,9,0,0",
                WITH_BREAK,
                "",
            ),
            ("Part,Vendor,Price,Break qty,Break price\nFrame,Birch,12,100,9", WITH_BREAK, ""),
            (
                "Part,Vendor,50+,100+\nFrame,Birch,12,9",
                "Frame from Birch: Minimum 50 units; Frame from Birch: Price breaks 100: 9",
                "",
            ),
            (
                "Part,Vendor,MOQ,Price,Lead time\nFrame,Birch,1,12,5\nFrame,Birch,100,9,20",
                "refused: row 3",
                "",
            ),
            ("Part,Vendor,Price 2026,Price 2027\nFrame,Birch,12,9", "refused: Did you mean", ""),
            ("Part,Alder,Birch,Lowest\nFrame,n/a,8,8\nGear,2,-,2", AT_8, "“Lowest” is not used"),
            (
                "Part,Alder price,Birch price,Birch lead time,Margin\nFrame,10,8,0,3",
                AT_8,
                "“Margin” is not used",
            ),
            (",Alder,,Birch,\nPart,Price,MOQ,Price,MOQ\nFrame,10,0,8,0", AT_8, ""),
            ("Part,Alder,,Birch,\n,Price,MOQ,Price,MOQ\nFrame,10,0,8,0", AT_8, ""),
            ("Part,Price (Alder),Price (Birch)\nFrame,10,8", AT_8, ""),
            ("Part,Alder,Birch\n,each,per 100\nFrame,10,800", AT_8, ""),
            ("Vendor,Frame,Gear\nAlder,10,2\nBirch,8,3", AT_8, "name the component"),
            ("Part,Sumitomo,V100\nFrame,8,", "Frame from Sumitomo: Unit cost 8 $", ""),
            ("Part,Alder,Birch (EUR)\nFrame,10,8", "refused: EUR", ""),
            ("Part,Weight\nFrame,8", "refused: No column is assigned to Supplier", ""),
            (
                "Part,Vendor,New price,Reman price\nFrame,Birch,12,5",
                "Frame from Birch (recycled): Unit cost 5 $",
                "",
            ),
        ],
    );
}

#[test]
fn broken_rows_are_refused_by_number_and_all_at_once() {
    let broken = "Part,Vendor,Price,Note\nFrame,Alder,10,\"big\nFrame,Birch,1,200.00,\"x\"\nGear,Birch,dear,\nSpring,Elm,-1,";
    check(
        Table::Offers,
        &[
            (broken, "refused: Row 2 opens a quote", ""),
            (broken, "refused: row 3: It has more cells", ""),
            (broken, "refused: row 4 “Gear from Birch (new)”, Unit cost: “dear”", ""),
            (broken, "refused: row 5 “Spring from Elm (new)”, Component: There is no component", ""),
            (broken, "refused: row 5 “Spring from Elm (new)”, Unit cost: Must be 0 or more", ""),
            (
                "Part,Vendor,Price,Note\nFrame,Alder,10,\"big\nFrame,Birch,8,12\"",
                "refused: Row 2 opens a quote",
                "",
            ),
            (
                "Part,Vendor,Price,Note\nGear,Alder,2,\nFrame,Birch,1,200.00,",
                "refused: row 3: It has more cells",
                "",
            ),
            ("Part,Vendor,Price,,\nFrame,Birch,1,200.00,", "refused: row 2: It has more cells", ""),
            ("Part,Vendor,Price,Note\nFrame,Birch,8,\"two\nlines, with \"\"quotes\"\"\",,", AT_8, ""),
        ],
    );
}

#[test]
fn weights_and_co2_with_a_unit_on_both_sides() {
    const AT_2_KG: &str = "Frame: Weight 2 kg";
    check(
        Table::Components,
        &[
            ("Part,Weight kg\nFrame,2\nGear,0", AT_2_KG, ""),
            ("Part,Net weight (g)\nFrame,2000", AT_2_KG, ""),
            ("Part,Weight per 100 (kg)\nFrame,200", AT_2_KG, ""),
            ("Part,Weight\nFrame,-2", "refused: Must be more than 0", ""),
            ("Part,Weight\nFrame,heavy", "refused: “heavy” is not a number", ""),
        ],
    );
    check(
        Table::Offers,
        &[
            ("Part,Vendor,Unit weight\nFrame,Birch,2", AT_2_KG, ""),
            ("Part,Vendor,kg CO2e per unit\nFrame,Birch,7", "Frame from Birch: CO₂ a unit 7 kg", ""),
            ("Part,Vendor,g CO2e / piece\nFrame,Birch,7000", "Frame from Birch: CO₂ a unit 7 kg", ""),
        ],
    );
}
