//! The paper's six steps, worked with the scenario's own numbers.

use super::context::StudyContext;
use crate::fuzzy::hannan::Hannan;
use crate::fuzzy::{Goal, Goals, PerGoal};
use crate::report::Block;
use crate::report::sheets::{self, Entry, Sheet};
use crate::text;
use itertools::Itertools;

const IDEA: [&str; 3] = [
    "No plan is the cheapest, the cleanest and the fastest at once, and money, CO₂ and days cannot be added up. So you say of each goal how satisfying its values are, from 100% at the ideal to 0% at the unacceptable. That is its curve, or membership function.",
    "Every plan that keeps the production rules then has one satisfaction for each goal, and is as good as the lowest of them. Relot finds the plan whose lowest is highest. To lift that goal any further, another would have to fall below it.",
    "The method is T. S. Su’s, from “Optimal lot-sizing decisions with integrated purchasing, manufacturing and assembling for remanufacturing systems”. Its six steps follow the rules below, with this scenario’s numbers.",
];

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

fn subscript(number: usize) -> String {
    number.to_string().bytes().map(|digit| SUBSCRIPTS[usize::from(digit - b'0')]).collect()
}

/// To five significant digits, and as a power of ten if it is very small.
fn coefficient(number: f64) -> String {
    let rounded = if number == 0.0 {
        0.0
    } else {
        text::rounded(number, text::magnitude(number.abs()) - 4, f64::round)
    };
    if rounded != 0.0 && rounded.abs() < 1e-3 { format!("{rounded:e}") } else { text::exact(rounded) }
        .replace('-', "−")
}

fn sum(terms: impl Iterator<Item = (f64, String)>) -> String {
    let signed = terms.map(|(factor, of)| {
        format!(" {} {}{of}", if factor < 0.0 { '−' } else { '+' }, coefficient(factor.abs()))
    });
    let sum: String = signed.collect();
    sum.strip_prefix(" + ").map_or_else(|| sum.replacen(" − ", "−", 1), String::from)
}

struct Symbols {
    z: String,
    f: String,
    form: Hannan,
    index: usize,
}

impl Symbols {
    fn deviations(&self, kink: usize, sign: char) -> String {
        let name = format!("d{}{}", subscript(self.index), subscript(kink + 1));
        format!("{name}⁻ {sign} {name}⁺")
    }

    fn equation(&self, distance: impl Fn(usize, f64) -> String) -> String {
        let kinks = self
            .form
            .kinks
            .iter()
            .enumerate()
            .map(|(kink, &(at, alpha))| (alpha, format!("·{}", distance(kink, at))));
        sum(kinks.chain([(self.form.beta, format!("·{}", self.z)), (self.form.gamma, String::new())]))
    }

    fn with_deviations(&self) -> String {
        self.equation(|kink, _| format!("({})", self.deviations(kink, '+')))
    }

    fn deviation_rows(&self) -> Vec<String> {
        let rows = self.form.kinks.iter().enumerate();
        rows.map(|(kink, &(at, _))| {
            format!("{} + {} = {}", self.z, self.deviations(kink, '−'), text::trimmed(at, 6))
        })
        .collect()
    }
}

pub fn run(context: &StudyContext) {
    let goals = &Goals::from_fn(|goal| context.goals()[goal].polyline(0.05));
    let symbols = PerGoal::from_fn(|goal| {
        let index = goal as usize + 1;
        Symbols {
            z: format!("z{}", subscript(index)),
            f: format!("f{0}(z{0})", subscript(index)),
            form: Hannan::of(&goals[goal]),
            index,
        }
    });
    let goals_on = || context.goals().operator.goals_on();
    let each = |line: &dyn Fn(Goal, &Symbols) -> String| -> Vec<String> {
        goals_on().map(|goal| line(goal, &symbols[goal])).collect()
    };
    let deviation_rows: Vec<String> = goals_on().flat_map(|goal| symbols[goal].deviation_rows()).collect();

    let points = each(&|goal, own| {
        let mut points = goals[goal].points.iter().map(|point| {
            format!("({}; {})", text::trimmed(point.value, 6), text::trimmed(point.satisfaction, 6))
        });
        format!("{}, {}:  {}", own.z, context.heading(goal), points.join("  "))
    });
    let mut absolute = each(&|_, own| {
        format!("{} = {}", own.f, own.equation(|_, at| format!("|{} − {}|", own.z, text::trimmed(at, 6))))
    });
    absolute.extend(each(&|goal, own| {
        let alphas = own.form.kinks.iter().map(|kink| coefficient(kink.1)).join(", ");
        let alphas = if alphas.is_empty() { "none" } else { &alphas };
        format!(
            "{}:  α = {alphas};  β = {};  γ = {}",
            goal.title(),
            coefficient(own.form.beta),
            coefficient(own.form.gamma)
        )
    }));
    let crisp = [
        vec!["maximise L".to_owned()],
        each(&|_, own| format!("L ≤ {}", own.with_deviations())),
        deviation_rows.clone(),
    ];
    let rules = "0 ≤ L ≤ 1, every d ≥ 0, and the production rules".to_owned();
    let step = |title, sentence: &str, formulas| Block::with_formulas(title, vec![sentence.into()], formulas);
    context.conclude(vec![
        Block::text("The idea", IDEA.map(String::from)),
        super::rules::production(context.network),
        super::rules::objectives(context.network),
        step("Step 1: State the goals", "Minimising each objective alone, as in the payoff table, shows what can be had. The planner then says how satisfying a few values of each are.", points),
        Block::sheet(segments(goals, goals_on()), "Straight lines join the points. Each is f = t·z + S."),
        step("Step 3: Write each curve as one formula", "In Hannan’s form, α is half the change of slope at an inner point, β is the mean of the first and last slopes, and γ is the mean of their intercepts. It holds between the curve’s ends.", absolute),
        step("Step 4: Add deviational variables", "Two variables, from 0 up, measure how far an objective is under or over each inner point.", deviation_rows),
        step("Step 5: Make the curves linear", "Each |z − X| becomes d⁻ + d⁺. The paper prints d⁻ − d⁺ here, which would cancel the kinks.", each(&|_, own| format!("{} = {}", own.f, own.with_deviations()))),
        Block::with_formulas("Step 6: Solve the crisp model", conclusions(context, goals), [crisp.concat(), vec![rules]].concat()),
    ]);
}

fn segments(goals: &Goals, of: impl Iterator<Item = Goal>) -> Sheet {
    let rows = of.flat_map(|goal| {
        let curve = &goals[goal];
        curve.segments().zip(curve.slopes()).map(move |((left, right), slope)| {
            let [slope, intercept] = [slope, left.satisfaction - slope * left.value]
                .map(|number| Entry::Text(coefficient(number)));
            sheets::row(
                &[goal.title()],
                [Entry::amount(left.value), Entry::amount(right.value), slope, intercept],
            )
        })
    });
    Sheet::new("Step 2: Join the points", &["Goal", "From", "To", "Slope t", "Intercept S"], rows)
}

fn conclusions(context: &StudyContext, straight: &Goals) -> Vec<String> {
    let operator = context.goals().operator;
    let mut paragraphs =
        vec!["L is the least of the goals’ memberships, and the plan maximises it.".to_owned()];
    for goal in Goal::ALL.into_iter().filter(|&goal| operator.off[goal]) {
        paragraphs.push(format!("The {} goal is switched off, so it has no row here.", goal.noun()));
    }
    if let Some(objectives) = context.plan.as_ref().map(|plan| plan.objectives()) {
        let values = Goal::ALL.map(|goal| context.objective(goal, objectives[goal]));
        paragraphs.push(format!(
            "The present plan has L = {} at {}.",
            text::fixed(context.goals().satisfaction(objectives), 4),
            text::listed(&values)
        ));
    }
    for goal in operator.goals_on().filter(|&goal| !straight[goal].is_concave()) {
        paragraphs.push(format!(
            "The {} curve is not concave: one of its α is above 0. This model could then raise d⁻ and d⁺ together and claim satisfaction that is not there. Relot’s solver does not use this form, and the model files choose one segment of that curve with binary variables.",
            goal.noun()
        ));
    }
    if operator.goals_on().any(|goal| context.goals()[goal].shape.is_some()) {
        paragraphs.push("The paper has straight segments only, so a curved goal is shown here as a few of them. The plan is solved on the true curve.".into());
    }
    if !context.goals().is_max_min() {
        paragraphs.push(format!(
            "This is the paper’s model. The present plan and the model files maximise the {} score instead.",
            context.goals().operator.method.title().to_lowercase()
        ));
    }
    paragraphs
}
