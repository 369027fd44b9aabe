//! What the sheets of a calendar can leave open. Each would change the plan, so none has an answer of Relot's own.

use crate::formats::dialogue::{Dialogue, Question};

pub struct Doubt {
    pub topic: &'static str,
    label: &'static str,
    /// The answers, with the words for each.
    pub options: [(&'static str, &'static str); 2],
}

pub const DATES: Doubt = Doubt {
    topic: "dates",
    label: "Dates such as 1/4/2027",
    options: [("day-first", "day first: 1 April"), ("month-first", "month first: 4 January")],
};
pub const WEEKS: Doubt = Doubt {
    topic: "weeks",
    label: "Numbers of weeks",
    options: [("calendar", "count from the calendar’s start"), ("year", "are weeks of the year")],
};
pub const OVERDUE: Doubt = Doubt {
    topic: "overdue",
    label: "What was due before the start",
    options: [("first", "count it in the first period"), ("skip", "leave it out")],
};
pub const OVERLAP: Doubt = Doubt {
    topic: "overlap",
    label: "Two sheets for one period",
    options: [("larger", "take the larger"), ("add", "add them up")],
};
pub const SPREAD: Doubt = Doubt {
    topic: "spread",
    label: "A quantity for several periods",
    options: [("evenly", "spread it evenly"), ("first", "put it in the first")],
};
pub const BLANK_CAPACITY: Doubt = Doubt {
    topic: "blank-capacity",
    label: "A blank capacity",
    options: [("closed", "is closed"), ("unlimited", "has no limit")],
};
pub const PARTS_LIST: Doubt = Doubt {
    topic: "parts-list",
    label: "The parts list holds for",
    options: [("every", "every product"), ("first", "the first product")],
};

pub const DOUBTS: [Doubt; 7] = [DATES, WEEKS, OVERDUE, OVERLAP, SPREAD, BLANK_CAPACITY, PARTS_LIST];

impl Doubt {
    /// The answer. Until there is one, the first case of the doubt stops the import.
    pub fn settle(&self, dialogue: &mut Dialogue, cause: impl FnOnce() -> String) -> Option<&'static str> {
        let given = dialogue.answer(self.topic);
        let answer = self.options.iter().map(|option| option.0).find(|&option| Some(option) == given);
        if dialogue.questions.iter().all(|asked| asked.topic != self.topic) {
            let open = answer.is_none().then_some(("", "Choose…"));
            dialogue.causes.extend(open.map(|_| cause()));
            dialogue.ask(
                Question::new(self.topic, self.label, "").among(open.into_iter().chain(self.options)),
                true,
            );
        }
        answer
    }
}
