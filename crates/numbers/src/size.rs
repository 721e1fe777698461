//! Counts that may be far too large for any integer type.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use elect_maths::exp2;
use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use crate::error::NumberError;
use crate::number::{EXACT_BITS, Number, log2_of};
use crate::parser::parse;
use crate::spelling::{spell_power, spell_whole};

/// A count from 0 to 2^(2^48), such as a number of devices.
///
/// Whole numbers up to 2^4096 are exact. Larger ones are held by their
/// logarithm, an `f64`, and so are fractional powers above 2^53; smaller
/// fractional powers round to the nearest whole number. A size prints in one
/// form whatever its spelling, and that form reads back as the same size.
///
/// ```
/// use elect_numbers::Size;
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
    /// 2 to this power.
    Power(f64),
}

impl Size {
    /// Up to here the `f64` logarithm keeps five bits after the point, so it
    /// still tells n from 2n with room to spare.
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
            Ok(Self::from(exp2(log2).round() as u128))
        } else if log2.fract() == 0.0 && log2 <= EXACT_BITS {
            Ok(Self::new(Repr::Exact(BigUint::one() << log2 as u32)))
        } else {
            Ok(Self::new(Repr::Power(log2)))
        }
    }

    /// The size `part`/`parts` of the way from this one to `end`, if both are
    /// exact. It is rounded to the nearest.
    #[doc(hidden)]
    pub fn towards(&self, end: &Self, part: u64, parts: u64) -> Option<Self> {
        let (Repr::Exact(start), Repr::Exact(end)) = (&self.repr, &end.repr) else {
            return None;
        };
        let parts = parts.max(part).max(1);
        let weighted = start * (parts - part) + end * part;
        Some(Self::new(Repr::Exact((weighted + parts / 2) / parts)))
    }

    /// The base-2 logarithm.
    pub fn log2(&self) -> f64 {
        self.log2
    }

    /// ⌈log n⌉, which an `f64` would round down just above a power of two.
    #[doc(hidden)]
    pub fn ceil_log2(&self) -> u128 {
        match &self.repr {
            Repr::Exact(whole) if whole.count_ones() == 1 => (whole.bits() - 1).into(),
            Repr::Exact(whole) => whole.bits().into(),
            Repr::Power(_) => self.log2.ceil() as u128,
        }
    }

    /// The nearest `f64`, or infinity.
    pub fn to_f64(&self) -> f64 {
        match &self.repr {
            Repr::Exact(whole) => whole.to_f64().unwrap_or(f64::INFINITY),
            Repr::Power(_) => exp2(self.log2),
        }
    }

    /// The correctly rounded `f64`, if it is finite. [`Self::to_f64`] can be
    /// off in the last bit above 2^128.
    #[doc(hidden)]
    pub fn nearest_f64(&self) -> Option<f64> {
        let value = match &self.repr {
            Repr::Exact(whole) => whole.to_string().parse().ok()?,
            Repr::Power(log2) => exp2(*log2),
        };
        Some(value).filter(|value| value.is_finite())
    }

    /// The value, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        match &self.repr {
            Repr::Exact(whole) => whole.to_u128(),
            Repr::Power(_) => exp2(self.log2).to_u128(),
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
        match parse(text)? {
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
        let name = match &self.repr {
            Repr::Exact(whole) => spell_whole(whole),
            Repr::Power(exponent) => spell_power(*exponent),
        };
        f.pad(&name)
    }
}
