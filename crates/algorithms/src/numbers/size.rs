use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::expression::{EXACT_BITS, Number, NumberError, log2_of};

/// A count from 0 to 2^(2^48), such as a number of devices.
///
/// Whole numbers up to 2^4096 are exact. Larger ones are held by their logarithm, an `f64`, and so
/// are fractional powers above 2^53; smaller fractional powers round to the nearest whole number.
/// A size prints in one form whatever its spelling, and that form reads back as the same size.
///
/// ```
/// use elect_algorithms::Size;
/// let size = |text: &str| text.parse::<Size>().unwrap();
/// assert_eq!(size("1e6"), size("10^6"));
/// assert_eq!(size("4^2^19").to_string(), "2^2^20");
/// assert_eq!(size("2^2^20").log2(), 1_048_576.0);
/// ```
#[derive(Clone, Debug)]
pub struct Size {
    repr: Repr,
    /// Computed from `repr`, unless [`Size::with_stored_log2`] gave it.
    log2: f64,
}

#[derive(Clone, Debug, PartialEq)]
enum Repr {
    Exact(BigUint),
    Power(f64),
}

impl Size {
    const MAX_LOG2: f64 = (1_u64 << 48) as f64;

    fn new(repr: Repr) -> Self {
        let log2 = match &repr {
            Repr::Exact(whole) => log2_of(whole),
            Repr::Power(log2) => *log2,
        };
        Self { repr, log2 }
    }

    /// The same size, under the same name, with the logarithm that its stored
    /// rows have. Revision 1 took that from the system's maths library, so it
    /// may differ from ours in the last bit.
    #[doc(hidden)]
    #[must_use]
    pub fn with_stored_log2(self, log2: f64) -> Self {
        Self { log2, ..self }
    }

    /// The size nearest to 2^`log2`.
    pub fn from_log2(log2: f64) -> Result<Self, NumberError> {
        if log2.is_nan() || log2 > Self::MAX_LOG2 {
            Err(NumberError::TooLarge)
        } else if log2 < f64::MANTISSA_DIGITS.into() {
            Ok(Self::from(elect_maths::exp2(log2).round() as u128))
        } else if log2.fract() == 0.0 && log2 <= EXACT_BITS {
            Ok(Self::new(Repr::Exact(BigUint::one() << log2 as u32)))
        } else {
            Ok(Self::new(Repr::Power(log2)))
        }
    }

    /// The size `step` of `steps` equal steps along from this one to `end`, if both are exact.
    #[doc(hidden)]
    pub fn towards(&self, end: &Self, step: u64, steps: u64) -> Option<Self> {
        let (Repr::Exact(start), Repr::Exact(end)) = (&self.repr, &end.repr) else {
            return None;
        };
        let steps = steps.max(step).max(1);
        Some(Self::new(Repr::Exact(
            (start * (steps - step) + end * step + steps / 2) / steps,
        )))
    }

    /// The base-2 logarithm.
    pub fn log2(&self) -> f64 {
        self.log2
    }

    /// ⌈log n⌉, which an `f64` would round down just above a power of two.
    pub(crate) fn ceil_log2(&self) -> u128 {
        match &self.repr {
            Repr::Exact(whole) => (whole.bits() - u64::from(whole.count_ones() == 1)).into(),
            Repr::Power(_) => self.log2.ceil() as u128,
        }
    }

    /// The nearest `f64`, or infinity.
    pub fn to_f64(&self) -> f64 {
        match &self.repr {
            Repr::Exact(whole) => whole.to_f64().unwrap_or(f64::INFINITY),
            Repr::Power(_) => elect_maths::exp2(self.log2),
        }
    }

    /// The value, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        match &self.repr {
            Repr::Exact(whole) => whole.to_u128(),
            Repr::Power(_) => elect_maths::exp2(self.log2).to_u128(),
        }
    }
}

impl From<u128> for Size {
    fn from(whole: u128) -> Self {
        Self::new(Repr::Exact(whole.into()))
    }
}

impl FromStr for Size {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        match Number::parse(text)? {
            Number::Whole(whole) if log2_of(&whole) <= EXACT_BITS => {
                Ok(Self::new(Repr::Exact(whole)))
            }
            Number::Whole(whole) => Self::from_log2(log2_of(&whole)),
            Number::Power(log2) => Self::from_log2(log2),
            Number::Real(_) => Err(NumberError::NotWhole),
        }
    }
}

impl PartialEq for Size {
    fn eq(&self, other: &Self) -> bool {
        self.repr == other.repr
    }
}

impl PartialOrd for Size {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (&self.repr, &other.repr) {
            (Repr::Exact(a), Repr::Exact(b)) => a.partial_cmp(b),
            (Repr::Power(a), Repr::Power(b)) => a.partial_cmp(b),
            _ => self.log2().partial_cmp(&other.log2()),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match &self.repr {
            Repr::Exact(whole) if whole.bits() <= 32 => whole.to_string(),
            Repr::Exact(whole) => shortest_form(whole),
            Repr::Power(log2) => power_of_two(*log2),
        })
    }
}

fn power_of_two(log2: f64) -> String {
    let log2_log2 = (elect_maths::log2(log2) * 1000.0).round() / 1000.0;
    let is_tower =
        elect_maths::exp2(log2_log2) == log2 && (log2 > EXACT_BITS || log2.fract() != 0.0);
    if is_tower {
        format!("2^2^{log2_log2}")
    } else {
        format!("2^{log2}")
    }
}

fn shortest_form(whole: &BigUint) -> String {
    let multiple = |factor: &str, base: u32, exponent: u64| match factor {
        "1" => format!("{base}^{exponent}"),
        _ => format!("{factor}*{base}^{exponent}"),
    };
    let decimal = whole.to_string();
    let significant = decimal.trim_end_matches('0');
    let twos = whole.trailing_zeros().unwrap_or(0);
    let top = whole.bits() - 1;
    let floor = BigUint::one() << top;
    let forms = [
        decimal.clone(),
        multiple(&(whole >> twos).to_string(), 2, twos),
        multiple(significant, 10, (decimal.len() - significant.len()) as u64),
        format!("2^{top}+{}", whole - &floor),
    ];
    let below_power =
        (top < EXACT_BITS as u64).then(|| format!("2^{}-{}", top + 1, (floor << 1_u32) - whole));
    forms
        .into_iter()
        .chain(below_power)
        .min_by_key(String::len)
        .unwrap_or(decimal)
}
