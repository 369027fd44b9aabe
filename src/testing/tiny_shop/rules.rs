//! The rules that a tiny shop may get.

use super::Shop;
use serde_json::{Value as Json, json};

/// Rows come first, so that the terms that follow can fall on them. A rule that is here twice is twice as common.
pub const RULES: &[fn(&Shop)] = &[
    Shop::second_part,
    Shop::second_product,
    Shop::sub_assembly,
    Shop::sub_assembly,
    Shop::part_from_nothing,
    Shop::substitute,
    Shop::core,
    Shop::core,
    Shop::core_in_a_core,
    Shop::second_route,
    Shop::build_on_a_machine,
    Shop::second_offer,
    Shop::offer_of_a_product,
    Shop::recycled_share,
    Shop::spares,
    Shop::steps,
    Shop::steps,
    Shop::family,
    Shop::batches,
    Shop::packs,
    Shop::terms,
    Shop::overtime,
    Shop::minimum_order_value,
    Shop::minimum_stock,
    Shop::minimum_stock,
    Shop::days,
    Shop::in_progress,
    Shop::open_order,
    Shop::holding_rate,
    Shop::limits,
];
const ITEMS: &[&str] = &["components", "products", "cores"];
const RUNS: &[&str] = &["routes", "builds", "cores"];

impl Shop {
    fn second_part(&self) {
        self.part("Shaft", self.chance(2));
        self.offer("Shaft", "Mill");
        self.bill("Pump", "Shaft");
    }

    fn second_product(&self) {
        if self.has("products", "Pump") {
            self.product("Valve");
        }
    }

    /// A second one comes between the first and the seal.
    fn sub_assembly(&self) {
        let (name, parent) =
            if self.has("components", "Head") { ("Insert", "Head") } else { ("Head", "Pump") };
        self.part(name, !self.chance(5));
        let is_direct = |line: &Json| line["product"] == parent && line["component"] == "Seal";
        if let Some(lines) = self.file.borrow_mut().get_mut("bill").filter(|_| !self.chance(4)) {
            lines.as_array_mut().unwrap().retain(|line| !is_direct(line));
        }
        self.bill(parent, name);
        self.bill(name, "Seal");
        if self.chance(2) {
            self.build(name, self.one_of(&["Bench", "Lathe"]));
        }
        if self.chance(3) {
            self.offer(name, "Dealer");
        }
    }

    fn part_from_nothing(&self) {
        self.part("Label", true);
        self.bill("Pump", "Label");
        self.build("Label", self.one_of(&["Bench", "Lathe"]));
    }

    fn substitute(&self) {
        let component = self.any_name(&["components"]);
        self.part("Ring", true);
        self.set(
            *self.rows(&["components"]).last().unwrap(),
            &json!({"on_hand": self.pick(&[0.0, 2.0, 3.0])}),
        );
        if self.chance(2) {
            self.offer("Ring", "Mill");
        }
        let units = self.maybe(2, &[0.5, 1.5, 2.0]);
        self.add("substitutes", json!({"component": component, "substitute": "Ring", "units": units}));
    }

    fn core_of(&self, name: &str, recovered: Json) {
        let row = json!({
            "name": name, "on_hand": self.maybe(2, &[1.0, 3.0]), "returns": self.maybe_varying(3, &[0.0, 0.5, 1.0]),
            "setup_cost": self.maybe(3, &[3.0]), "unit_cost": self.maybe(2, &[1.0]), "co2_kg": self.maybe(3, &[1.0]),
            "capacity": self.maybe(3, &[1.0, 2.0]), "holding_cost": self.holding_cost(),
            "scrap_value": self.maybe(2, &[-1.0, 0.0, 2.0, 6.0]),
        });
        self.add("cores", row);
        self.add(
            "recoveries",
            json!({"core": name, "component": recovered, "units": self.pick(&[0.5, 1.0, 2.0])}),
        );
        if self.chance(3) {
            self.offer(name, self.one_of(&["Mill", "Yard"]));
        }
    }

    /// The second time, the same core gives another part.
    fn core(&self) {
        let part = self.any_name(&["components"]);
        if self.has("cores", "Old pump") {
            self.add("recoveries", json!({"core": "Old pump", "component": part, "units": 1}));
        } else {
            self.core_of("Old pump", part);
        }
    }

    fn core_in_a_core(&self) {
        if !self.has("cores", "Old pump") {
            self.core();
        }
        self.core_of("Old engine", "Old pump".into());
    }

    fn second_route(&self) {
        self.station("machines", "Press");
        self.part("Cover", false);
        self.route("Cover", "Press");
        self.bill("Pump", "Cover");
        self.set_any(&["routes"], json!({"material": self.one_of(&[None, Some("new"), Some("recycled")])}));
        let material = json!({"new_material": self.pick(&[1.0, 3.0]), "recycled_material": 2});
        self.set(*self.rows(&["components"]).last().unwrap(), &material);
    }

    fn build_on_a_machine(&self) {
        if self.has("products", "Pump") {
            self.build("Pump", "Lathe");
            self.set_any(&["builds"], json!({"co2_kg": 1.5}));
        }
    }

    fn second_offer(&self) {
        self.offer("Seal", "Shop");
    }

    fn offer_of_a_product(&self) {
        if self.has("products", "Pump") {
            self.offer("Pump", self.one_of(&["Mill", "Dealer"]));
        }
    }

    fn recycled_share(&self) {
        self.file.borrow_mut()["min_recycled_share"] = self.pick(&[0.25, 0.5, 0.75]).into();
        self.offer(self.any_name(&["components"]).as_str().unwrap(), "Yard");
        self.set(*self.rows(&["offers"]).last().unwrap(), &json!({"material": "recycled"}));
        self.set_any(&["components"], json!({"recycled_receipts": self.maybe_varying(2, &[0.0, 1.0])}));
    }

    fn spares(&self) {
        let fields =
            json!({"demand": self.varying(&[0.0, 1.0, 1.5]), "late_cost": self.maybe(3, &[0.0, 3.0])});
        self.set_any(&["components"], fields);
    }

    fn steps(&self) {
        if !self.has("machines", "Rig") {
            self.station("machines", "Rig");
        }
        let item = self.any_name(ITEMS);
        for _ in 0..self.one_of(&[1, 2]) {
            let row = json!({
                "item": item, "machine": self.one_of(&[None, Some("Rig"), Some("Rig"), Some("Lathe")]),
                "time_per_unit": self.maybe(3, &[0.5, 2.0]), "setup_time": self.maybe(4, &[1.0]),
                "setup_cost": self.maybe(3, &[0.0, 4.0]), "unit_cost": self.maybe(3, &[2.0]),
                "co2_kg": self.maybe(3, &[2.0]), "share": self.maybe(3, &[0.25, 0.5]),
                "days": self.some_days().filter(|_| self.chance(2)),
                "after": self.chance(3).then(|| self.any_name(&["machines", "assemblers"])),
            });
            self.add("steps", row);
        }
    }

    /// With two runs on one station, where there are products.
    fn family(&self) {
        if self.has("products", "Pump") && !self.has("products", "Valve") {
            self.product("Valve");
        }
        let builds = self.file.borrow()["builds"].as_array().cloned().unwrap_or_default();
        for product in ["Pump", "Valve"].into_iter().filter(|product| self.has("products", product)) {
            if !builds.iter().any(|build| build["product"] == product) {
                self.build(product, self.one_of(&["Bench", "Bench", "Lathe"]));
            }
        }
        let family = json!({"family": "Small", "setup_cost": self.maybe(2, &[6.0]), "setup_time": self.maybe(2, &[1.0])});
        for row in self.rows(&["routes", "builds"]).into_iter().filter(|_| !self.chance(6)) {
            self.set(row, &family);
        }
    }

    fn batches(&self) {
        for _ in 0..self.one_of(&[1, 2]) {
            self.set_any(RUNS, json!({"batch_units": self.pick(&[0.5, 1.5, 2.0, 3.0])}));
        }
    }

    fn packs(&self) {
        self.set_any(&["offers"], json!({"pack_units": self.pick(&[0.5, 0.7, 1.5, 2.0, 2.5])}));
    }

    fn terms(&self) {
        let terms = [
            json!({"min_units": self.pick(&[1.0, 2.0]), "committed": self.chance(2)}),
            json!({"min_units": 5, "max_units": null}),
            json!({"price_breaks": [[self.pick(&[2.0, 4.0, 6.0]), self.pick(&[0.25, 1.0, 5.0])]], "max_units": null}),
            json!({"truck_units": 2, "truck_days": self.pick(&[1.0, 3.0])}),
        ];
        self.set_any(&["offers"], self.one_of(&terms));
    }

    fn overtime(&self) {
        let fields = json!({
            "capacity": self.varying(&[0.0, 0.5, 1.0]), "overtime_cost": self.varying(&[0.0, 1.0, 5.0]),
            "max_overtime": self.maybe_varying(2, &[0.5, 1.0, 2.0]),
        });
        self.set_any(&["machines", "assemblers"], fields);
    }

    fn minimum_order_value(&self) {
        let (value, order_cost) = (self.pick(&[4.0, 6.0, 12.0]), self.maybe(3, &[3.0]));
        self.add("suppliers", json!({"name": "Mill", "min_order_value": value, "order_cost": order_cost}));
    }

    fn minimum_stock(&self) {
        let fields = json!({"min_stock": self.varying(&[0.0, 0.5, 1.0, 2.0]), "late_cost": null});
        self.set_any(&["components", "products"], fields);
    }

    fn days(&self) {
        for _ in 0..self.one_of(&[1, 2]) {
            self.set_any(RUNS, json!({"days": self.some_days()}));
        }
    }

    fn in_progress(&self) {
        if self.has_calendar {
            self.set_any(&["components", "products"], json!({"in_progress": self.varying(&[0.0, 1.0, 2.5])}));
        }
    }

    fn open_order(&self) {
        let weekly = ["2027-01-20", "2027-02-01", "2027-02-04", "2027-02-08", "2027-02-09", "2027-02-16"];
        let monthly = ["2027-01-20", "2027-02-28", "2027-03-01", "2027-03-02", "2027-03-31", "2027-04-02"];
        let row = json!({
            "item": self.any_name(ITEMS), "units": self.pick(&[1.0, 1.5, 4.0]), "unit_cost": self.maybe(3, &[50.0]),
            "due": self.one_of(if self.period_days == 7.0 { &weekly } else { &monthly }),
            "material": self.one_of(&[None, Some("recycled")]),
        });
        if self.has_calendar {
            self.add("open_orders", row);
        }
    }

    /// As high as it may be, since the periods are few.
    fn holding_rate(&self) {
        if self.has_calendar {
            self.file.borrow_mut()["calendar"]["holding_rate"] = 1.into();
        }
    }

    fn limits(&self) {
        if self.chance(3) {
            self.file.borrow_mut()["co2_cap_kg"] = self.pick(&[2.0, 6.0]).into();
        } else {
            let tables = ["offers", "routes", "builds", "cores", "assemblers"];
            self.set_any(&tables, json!({"locked_units": self.varying(&[0.0, 1.0, 2.0, 3.0])}));
        }
    }
}
