//! The margins that keep round-off from deciding anything. None is a tuning value: each lies above the
//! error that doubles make where it is used, and below anything that a rule can tell apart.

use crate::plan::TOLERANCE;

/// The rules' tolerance, less a margin so that round-off never makes the checker disagree.
pub const SLACK: f64 = 0.9 * TOLERANCE;

/// Fewer units than this are the round-off of a sum of lots.
pub const UNIT_ROUND_OFF: f64 = 1e-9;

/// The relative error of a sum of many terms. A bound gives up this much, and a cap gains it.
pub const SUM_ROUND_OFF: f64 = 1e-12;

/// The relative error of a few operations. Values closer than this are a tie.
pub const TIE: f64 = 1e-13;

/// The relative error of one division, with a margin. It must be the checker's, or the two would count
/// trucks differently.
pub const QUOTIENT_ROUND_OFF: f64 = 1e-14;

/// By how many units a mix may miss a row, since the master programme is solved in floating point.
pub const MIX_ERROR: f64 = 1e-4;

/// A column with less weight than this is not part of a mix.
pub const LEAST_WEIGHT: f64 = 1e-9;

/// Stands in for a gap of zero, which round-off would never let a search prove.
pub const LEAST_GAP: f64 = 1e-9;

/// A node is searched until it cannot beat the incumbent by this share of the gap. The rest keeps the
/// reported gap under the one asked for, whatever the subtraction rounds to.
pub const SHARE_OF_GAP_PROVEN: f64 = 0.98;

/// Stands in for no limit. A price of zero times it is still zero, which is not so of infinity.
pub const UNLIMITED: f64 = 1e18;
