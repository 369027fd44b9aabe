//! Numbers as people type them.

use crate::scenario::Unit;
use crate::text;

/// Reads a number for the form, where shares are percentages.
pub fn typed(input: &str, unit: Unit) -> Result<f64, String> {
    let digits = input.trim().trim_end_matches('%').trim();
    if digits.is_empty() {
        return Err("Enter a number.".into());
    }
    match digits.parse::<f64>() {
        Ok(number) if number.is_finite() => {
            Ok(if unit == Unit::Share { text::shifted(number, -2) } else { number })
        }
        _ => Err(format!("{} is not a number.", text::quoted(input.trim()))),
    }
}

/// Reads numbers that are set apart by commas, semicolons or spaces.
pub fn list(input: &str, unit: Unit) -> Result<Vec<f64>, String> {
    input
        .split([',', ';', ' '])
        .filter(|part| !part.trim().is_empty())
        .map(|part| typed(part, unit))
        .collect()
}
