//! What files can leave open, apart from their columns, words and names. One answer settles all the rows of its kind.

use super::dialogue::{Doubt, Weight};

type Options = &'static [(&'static str, &'static str)];

const fn doubt(topic: &'static str, question: &'static str, options: Options) -> Doubt {
    Doubt { topic, question, options, proposed: options[0].0, weight: Weight::Doubt }
}

const fn firm(topic: &'static str, question: &'static str, options: Options) -> Doubt {
    Doubt { weight: Weight::FirmDoubt, ..doubt(topic, question, options) }
}

pub const DATES: Doubt = firm(
    "dates",
    "The day and the month could be either way round. Which comes first?",
    &[("day-first", "the day: 1/4 is 1 April"), ("month-first", "the month: 1/4 is 4 January")],
);
pub const WEEKS: Doubt = firm(
    "weeks",
    "Are these weeks of the year, or do they count from the calendar’s start?",
    &[("calendar", "they count from the calendar’s start"), ("year", "they are weeks of the year")],
);
pub const START: Doubt = doubt(
    "start",
    "The demand starts in another period than today’s. When does the plan start?",
    &[("today", "in today’s period"), ("demand", "with the demand")],
);
pub const BEYOND: Doubt = doubt(
    "beyond",
    "This demand lies past the calendar’s end. Is it to be planned?",
    &[("skip", "no, leave it out"), ("lengthen", "yes, lengthen the calendar")],
);
pub const OVERDUE: Doubt = firm(
    "overdue",
    "This was due before the calendar’s start. Is it overdue, or done with?",
    &[("first", "overdue: count it in the first period"), ("skip", "done with: leave it out")],
);
pub const UNDATED: Doubt = firm(
    "undated",
    "No date says when this is due. When does it count?",
    &[("skip", "not at all: leave it out"), ("first", "in the first period")],
);
pub const OVERLAP: Doubt = firm(
    "overlap",
    "Does one have the other in it, as a forecast has its orders, or do they add up?",
    &[("larger", "one has the other in it: take the larger"), ("add", "they add up")],
);
pub const SPREAD: Doubt = firm(
    "spread",
    "This is longer than a period of the calendar. When does its quantity come?",
    &[("evenly", "evenly over its days"), ("first", "in its first period")],
);
pub const BLANK_CAPACITY: Doubt = firm(
    "blank-capacity",
    "What does a blank capacity mean?",
    &[("closed", "it is closed"), ("unlimited", "it has no limit")],
);
pub const PARTS_LIST: Doubt = firm(
    "parts-list",
    "The parts list does not say which product it is for. Which is it?",
    &[("every", "every product"), ("first", "the first product")],
);
pub const HOLIDAYS: Doubt = doubt(
    "holidays",
    "Holidays fall within the calendar. Do they cut the capacity of their periods?",
    &[("cut", "yes, by their share of the working days"), ("keep", "no, capacity stays as it is")],
);
pub const WEEKENDS: Doubt = doubt(
    "weekends",
    "Saturdays and Sundays have no column. Is the plant closed then?",
    &[("closed", "yes, it is closed"), ("open", "no, it works every day")],
);
pub const WORKING_WEEK: Doubt = doubt(
    "working-week",
    "This is for one day. How many days a week are worked?",
    &[("5", "five"), ("6", "six"), ("7", "seven")],
);
pub const CAPACITY_FOR: Doubt = doubt(
    "capacity-for",
    "This capacity is little for a whole period. What is it?",
    &[
        ("day", "the time in one day"),
        ("period", "the time in a period"),
        ("stations", "a count of stations, each for 8 hours a day"),
    ],
);
pub const BELOW_ZERO: Doubt = doubt(
    "negative-stock",
    "This stock is below 0. Are these units owed, or is there just none?",
    &[("zero", "there is none: count it as 0"), ("owed", "owed: add them to the first period’s demand")],
);
pub const NEGATIVE: Doubt = doubt(
    "negative",
    "This quantity has the other sign than the rest. What is to be done with it?",
    &[("skip", "leave it out"), ("net", "take it off the others")],
);
pub const RESERVED: Doubt = doubt(
    "reserved",
    "Some stock is reserved. Is that for the demand in these files?",
    &[("keep", "yes, plan with all that is on hand"), ("subtract", "no, take it off the stock")],
);
pub const REPEATS: Doubt = doubt(
    "repeats",
    "These rows repeat earlier ones. Do they count again?",
    &[("add", "yes, add them up"), ("once", "no, count each once")],
);
pub const EXTENDED: Doubt = doubt(
    "extended",
    "Are the lower levels’ quantities for one parent, or extended for the top product?",
    &[("parent", "for one parent"), ("top", "for the top product")],
);
pub const BATCH: Doubt = doubt(
    "batch",
    "Are the bill’s quantities for one product, or for the whole batch?",
    &[("whole", "for the whole batch"), ("one", "for one product")],
);
pub const ROUTING: Doubt = doubt(
    "routing",
    "An item has rows on several machines. Does it need all of them?",
    &[("either", "no, any one will do"), ("all", "yes, one after the other")],
);
pub const MUTUAL: Doubt = doubt(
    "mutual",
    "These parts stand for each other. Are they to be planned as one item?",
    &[("merge", "yes, under the first one’s name"), ("first", "no, only the first row holds")],
);
pub const VALIDITY: Doubt = doubt(
    "validity",
    "This stops being valid before the calendar ends, and nothing takes its place. Does it go on?",
    &[("on", "yes, as it is"), ("ends", "no, it ends")],
);
pub const CHANGING: Doubt = doubt(
    "changing",
    "This changes within the calendar, and a plan has one for all periods. Which holds?",
    &[("first", "what is valid on the first day"), ("last", "what is valid on the last day")],
);
pub const LEAD_TIME: Doubt = doubt(
    "lead-time",
    "This offer has no lead time, and its rivals have one. Does it come at once?",
    &[("none", "yes, at once"), ("skip", "it is not known: leave the offer out")],
);
pub const INCREMENTAL: Doubt = doubt(
    "incremental",
    "These prices hold only for the units past their break, which Relot cannot plan with. What is nearest?",
    &[("first", "the first price for all units"), ("all", "each break’s price for all units")],
);
pub const PACKAGING: Doubt = doubt(
    "packaging",
    "One offer has several pack sizes, and a plan has one for all its prices. Which holds?",
    &[("first", "the smallest order’s, without the other rows"), ("apart", "each, as a supplier of its own")],
);
pub const MINIMUM_IN: Doubt = doubt(
    "minimum-in",
    "The price is for a pack. Do the minimum and the breaks count packs too?",
    &[("pieces", "no, they count pieces"), ("packs", "yes, they count packs")],
);
pub const STANDARD_COST: Doubt = doubt(
    "standard-cost",
    "No price list has these parts. Can they be bought at this cost?",
    &[("buy", "yes, buy them at it"), ("skip", "no, they cannot be bought")],
);
pub const UNBILLED: Doubt = doubt(
    "unbilled",
    "This is in demand, and has neither a bill nor a price. Is it to be planned?",
    &[("keep", "yes, with no parts"), ("skip", "no, leave it out")],
);
pub const FREE: Doubt = doubt(
    "free",
    "This offer’s price is 0. Does it count as free?",
    &[("yes", "yes, it is free"), ("skip", "no, it has no price: leave the offer out")],
);
pub const RECOVERY: Doubt = firm(
    "recovery",
    "Is this yield the good parts from one core, or the share of its parts that are good?",
    &[("share", "the share of its parts"), ("units", "the good parts from one core")],
);
pub const CORRECTED: Doubt = doubt(
    "corrected",
    "You corrected this by hand, and the files have changed it too. Which holds?",
    &[("file", "the files’ new value"), ("mine", "my correction")],
);
pub const ARRIVED: Doubt = doubt(
    "arrived",
    "This was due before the new stock count, and the files have no orders. Has it come?",
    &[("yes", "yes, it is in the count"), ("no", "no, it is overdue")],
);
pub const PLACED: Doubt = doubt(
    "placed",
    "This was entered or rolled forward here, and the files’ orders do not have it. Is it still to come?",
    &[("keep", "yes, keep it"), ("drop", "no, the files have all")],
);

pub const DELIVERED: Doubt = doubt(
    "delivered",
    "This was ordered here and was due before the new stock count, and the files’ orders do not have it. Has it come?",
    &[("yes", "yes, it is in the count"), ("no", "no, it is still to come")],
);

pub const DOUBTS: [Doubt; 36] = [
    DATES,
    WEEKS,
    START,
    BEYOND,
    OVERDUE,
    UNDATED,
    OVERLAP,
    SPREAD,
    BLANK_CAPACITY,
    PARTS_LIST,
    HOLIDAYS,
    WEEKENDS,
    WORKING_WEEK,
    CAPACITY_FOR,
    BELOW_ZERO,
    NEGATIVE,
    RESERVED,
    REPEATS,
    EXTENDED,
    BATCH,
    ROUTING,
    MUTUAL,
    VALIDITY,
    CHANGING,
    LEAD_TIME,
    INCREMENTAL,
    PACKAGING,
    MINIMUM_IN,
    STANDARD_COST,
    UNBILLED,
    FREE,
    RECOVERY,
    CORRECTED,
    ARRIVED,
    PLACED,
    DELIVERED,
];

impl Doubt {
    pub const fn proposing(self, proposed: &'static str) -> Self {
        Self { proposed, ..self }
    }

    /// For cases that scripts have not been refused for.
    pub const fn lenient(self) -> Self {
        Self { weight: Weight::Doubt, ..self }
    }
}
