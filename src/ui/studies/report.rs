//! Runs a study whenever the plan is at rest, and draws its report as it arrives.

use super::figure::FigureView;
use crate::analysis::fit;
use crate::analysis::report::{Block, Report};
use crate::analysis::studies::Study;
use crate::editor::Action;
use crate::editor::state::Verdict;
use crate::fuzzy::{Goal, Operator};
use crate::plan::{CheckedPlan, Plan, sheets};
use crate::text;
use crate::ui::browser;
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

#[derive(Properties, PartialEq)]
struct ViewProps {
    pub workspace: Workspace,
    pub study: Study,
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
fn StudyView(ViewProps { workspace, study }: &ViewProps) -> Html {
    let Workspace { work, state, .. } = workspace;
    let (report, phase) = (use_state(|| Shared::new(Report::default())), use_state_eq(|| Phase::Waiting));
    let (pending, attempt, chosen) = (use_mut_ref(|| None), use_state_eq(|| 0), use_state(|| None::<Plan>));
    // While the plan is still moving nothing runs, so that a drag has the processor to itself.
    let is_at_rest = !matches!(state.verdict, Verdict::Searching | Verdict::Mistakes)
        && !work.scenario.goals.lack_a_curve();
    let question = is_at_rest
        .then(|| (Shared(work.scenario.plant.clone()), work.scenario.goals.clone(), study.clone(), *attempt));
    {
        let (report, phase, pending, chosen) =
            (report.setter(), phase.setter(), pending.clone(), chosen.setter());
        let (work, shown, bound) = (work.clone(), state.current().cloned(), state.bound);
        use_effect_with(question, move |question| {
            phase.set(if question.is_some() { Phase::Starting } else { Phase::Waiting });
            chosen.set(None);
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
                analyst::ask(&work.scenario, Job::Study(study.clone(), plan, bound), listener.into())
            }));
            move || drop(pending.take())
        });
    }
    let stop = {
        let phase = phase.setter();
        move |_| {
            pending.take();
            phase.set(Phase::Stopped);
        }
    };
    let again = html! { <button onclick={move |_| attempt.set(*attempt + 1)}>{"Run again"}</button> };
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
    let blocks = use_memo((*report).clone(), |report| {
        let setter = chosen.setter();
        let onchoose = Callback::from(move |plan| {
            setter.set(Some(plan));
            browser::focus_soon("chosen-plan".into());
        });
        html! { for block in &report.blocks { {view(workspace, block, &onchoose)} } }
    });
    html! {
        <>
            if *phase != Phase::Ended { <p class="status progress" role="status">{status}</p> }
            <div class={classes!("report", matches!(*phase, Phase::Waiting | Phase::Starting).then_some("stale"))}
                aria-busy={(!matches!(*phase, Phase::Ended | Phase::Stopped)).to_string()}>{(*blocks).clone()}</div>
            {chosen.as_ref().and_then(|plan| chosen_plan(workspace, plan))}
        </>
    }
}

fn view(workspace: &Workspace, block: &Block, onchoose: &Callback<Plan>) -> Html {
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
                    .map(|offer| (offer.label.clone(), workspace.on(Action::Mend(offer.edit.clone()))))
            });
            html! { <SheetView sheet={Shared::new(sheet.clone())} note={note.clone()} buttons={buttons.collect::<Vec<_>>()} /> }
        }
        Block::Figure(figure) => {
            html! { <FigureView figure={Shared::new(figure.clone())} {onchoose} /> }
        }
    }
}

fn chosen_plan(workspace: &Workspace, plan: &Plan) -> Option<Html> {
    let shown = workspace.state.current()?;
    let plan = CheckedPlan::new(&shown.network, plan.clone()).ok()?;
    let sheets = [sheets::goals(&shown.network, &shown.goals, &plan)]
        .into_iter()
        .chain(sheets::for_a_page(&shown.network, &plan));
    let operator = shown.goals.operator;
    let mut goals = fit::through(&shown.goals, plan.objectives());
    goals.operator = Operator { weights: operator.weights, gamma: operator.gamma, ..goals.operator };
    let switched_on = Goal::ALL
        .into_iter()
        .filter(|&goal| operator.off[goal])
        .map(|goal| format!("switches {} on", goal.noun()));
    let rebalanced =
        (!shown.goals.is_max_min()).then(|| "balances the goals by the paper’s method".to_owned());
    let side_effects: Vec<String> = switched_on.chain(rebalanced).collect();
    let side_effects =
        (!side_effects.is_empty()).then(|| format!(" That also {}.", text::listed(&side_effects)));
    Some(html! {
        <>
            <div class="card controls">
                <p id="chosen-plan" tabindex="-1"><b>{"The chosen plan."}</b>{" The curves can be set so that it satisfies all three goals alike, and no other plan does better."}{side_effects}</p>
                <button class="primary" onclick={workspace.on(Action::SetGoals(goals))}>{"Make it the compromise"}</button>
            </div>
            for sheet in sheets { <SheetView sheet={Shared::new(sheet)} /> }
        </>
    })
}
