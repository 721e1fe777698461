//! Round numbers, kept in decimal so that their labels carry no binary noise.

/// `digits` × 10^`exponent`.
#[derive(Clone, Copy)]
pub struct Decimal {
    pub digits: i64,
    pub exponent: i32,
}

impl Decimal {
    pub fn value(self) -> f64 {
        format!("{}e{}", self.digits, self.exponent)
            .parse()
            .unwrap_or(f64::NAN)
    }

    fn plain(self) -> String {
        format!("{:.*}", (-self.exponent).max(0) as usize, self.value())
    }

    fn scientific(self) -> String {
        let shortest = format!("{:e}", self.value());
        match shortest.split_once('e') {
            Some(("1", exponent)) => format!("10^{{{exponent}}}"),
            Some(("-1", exponent)) => format!("-10^{{{exponent}}}"),
            Some((mantissa, exponent)) if self.digits != 0 => {
                format!("{mantissa}×10^{{{exponent}}}")
            }
            _ => "0".into(),
        }
    }
}

/// Labels in one notation: plain, unless that takes too many zeros.
pub fn labels(numbers: &[Decimal]) -> Vec<String> {
    let is_plain = numbers.iter().all(|number| {
        let size = number.value().abs();
        size == 0.0
            || (1e-3..1e5).contains(&size)
            || (size >= 1.0 && number.digits.abs() > 999 && size < 1e12)
    });
    let label = if is_plain {
        Decimal::plain
    } else {
        Decimal::scientific
    };
    numbers
        .iter()
        .map(|&number| label(number).replace('-', "−"))
        .collect()
}

/// The multiples of 1, 2 or 5 × 10ᵏ from `low` to `high`, for ever longer steps.
pub fn progressions(low: f64, high: f64, whole: bool) -> Vec<Vec<Decimal>> {
    let finest = (high / 20.0 - low / 20.0)
        .log10()
        .floor()
        .clamp(-305.0, 307.0) as i32;
    let finest = if whole { finest.max(0) } else { finest };
    let multiples = |digits: i64, exponent| {
        let step = Decimal { digits, exponent }.value();
        let first = (low / step - 1e-6).ceil() as i64;
        let last = (high / step + 1e-6).floor() as i64;
        (first..=last)
            .take(250)
            .map(|index| Decimal {
                digits: index.saturating_mul(digits),
                exponent,
            })
            .collect()
    };
    (finest..finest + 3)
        .flat_map(|exponent| [1, 2, 5].map(|digits| multiples(digits, exponent)))
        .collect()
}
