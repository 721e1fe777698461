//! Numbers as people read them.

use elect_maths::{log10, powf};

/// A measurement, to four significant digits.
pub fn number(value: f64) -> String {
    let size = value.abs();
    if !value.is_finite() || (value.fract() == 0.0 && size < 1e6) {
        return value.to_string();
    }
    if !(1e-3..1e6).contains(&size) {
        return format!("{value:.3e}");
    }
    let decimals = (3.0 - log10(size).floor()).max(0.0) as usize;
    let text = format!("{value:.decimals$}");
    if decimals == 0 {
        return text;
    }
    text.trim_end_matches('0').trim_end_matches('.').into()
}

/// A value and its margin, both to the margin's two significant digits.
pub fn plus_minus(value: f64, margin: f64) -> String {
    // A margin this small is the rounding of floats, and no sampling error.
    if margin <= 1e-9 * value.abs() || !margin.is_finite() {
        return number(value);
    }
    let places = 1.0 - log10(margin).floor();
    let is_short = (-4.0..=6.0).contains(&places) && value.abs() < 1e9;
    if !is_short {
        return format!("{} ± {margin:.1e}", number(value));
    }
    let unit = powf(10.0, -places);
    let decimals = places.max(0.0) as usize;
    format!(
        "{:.decimals$} ± {:.decimals$}",
        rounded_to(unit, value),
        rounded_to(unit, margin)
    )
}

fn rounded_to(unit: f64, value: f64) -> f64 {
    // Adding 0 turns −0 into 0.
    (value / unit).round() * unit + 0.0
}

/// A count with commas between the thousands.
pub fn count(value: u64) -> String {
    indicatif::HumanCount(value).to_string()
}

/// A count with its noun: "1 point", "2 points".
pub fn counted(value: u64, noun: &str) -> String {
    let plural = if value == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", count(value))
}

/// A rough length of time.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..0.001 => "<1 ms".into(),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        ..120.0 => format!("{seconds:.0} s"),
        ..7200.0 => format!("{:.0} min", seconds / 60.0),
        ..172_800.0 => format!("{:.0} h", seconds / 3600.0),
        _ => format!("{} days", number((seconds / 86_400.0).round())),
    }
}

/// A rough amount of memory, in powers of ten.
pub fn memory(bytes: u64) -> String {
    let megabytes = bytes as f64 / 1e6;
    match megabytes {
        ..1.0 => "<1 MB".into(),
        ..999.5 => format!("{megabytes:.0} MB"),
        _ => format!("{:.2} GB", megabytes / 1e3),
    }
}

#[cfg(test)]
mod tests {
    use super::{number, plus_minus};

    #[test]
    fn a_margin_sets_the_digits() {
        let pairs = [
            (31.1734, 0.01283),
            (-295_007.0, 7615.0),
            (2.0, 0.0),
            (3e15, 2.5e13),
        ];
        let shown = pairs.map(|(value, margin)| plus_minus(value, margin));
        assert_eq!(
            shown,
            ["31.173 ± 0.013", "-295000 ± 7600", "2", "3.000e15 ± 2.5e13"]
        );
    }

    #[test]
    fn numbers_keep_four_digits() {
        let shown = [
            0.0,
            1200.0,
            1234.56,
            0.012_345_6,
            100.001,
            -2.5,
            1.5e9,
            2e-7,
        ]
        .map(number);
        assert_eq!(
            shown,
            [
                "0", "1200", "1235", "0.01235", "100", "-2.5", "1.500e9", "2.000e-7"
            ]
        );
    }
}
