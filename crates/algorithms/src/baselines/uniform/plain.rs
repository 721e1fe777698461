//! States that are a number, a `bool`, or a pair of them.
//!
//! A protocol's state need be neither `Clone` nor `Eq`. But its type can be
//! recognised, and these types can be compared and copied with no help from the
//! protocol.

use std::any::Any;

/// How to read the states of one such type.
#[derive(Clone, Copy)]
pub(super) struct Plain {
    /// All of a state's bits, so that only equal states have the same.
    pub bits: fn(&dyn Any) -> Option<u128>,
    pub copy: fn(&dyn Any) -> Option<Box<dyn Any>>,
}

/// A type of up to 64 bits.
trait Word: Copy + 'static {
    fn bits(self) -> u64;
}

macro_rules! words {
    ($($word:ty: $bits:expr),*) => {
        $(impl Word for $word {
            fn bits(self) -> u64 {
                $bits(self) as u64
            }
        })*

        impl Plain {
            /// `None` if `state` is of no such type.
            pub fn of(state: &dyn Any) -> Option<Self> {
                None$(.or_else(|| Self::starting_with::<$word>(state)))*
            }

            fn starting_with<A: Word>(state: &dyn Any) -> Option<Self> {
                Self::single::<A>(state)$(.or_else(|| Self::pair::<A, $word>(state)))*
            }
        }
    };
}

words!(
    bool: u8::from, u8: u8::from, u16: u16::from, u32: u32::from, u64: u128::from,
    usize: usize::from, i32: i32::from, i64: i64::from, f64: f64::to_bits
);

impl Plain {
    fn single<A: Word>(state: &dyn Any) -> Option<Self> {
        state.is::<A>().then_some(Self {
            bits: |state| Some(state.downcast_ref::<A>()?.bits().into()),
            copy: copy::<A>,
        })
    }

    fn pair<A: Word, B: Word>(state: &dyn Any) -> Option<Self> {
        state.is::<(A, B)>().then_some(Self {
            bits: |state| {
                let &(first, second) = state.downcast_ref::<(A, B)>()?;
                Some((u128::from(first.bits()) << 64) | u128::from(second.bits()))
            },
            copy: copy::<(A, B)>,
        })
    }
}

fn copy<T: Copy + 'static>(state: &dyn Any) -> Option<Box<dyn Any>> {
    Some(Box::new(*state.downcast_ref::<T>()?))
}
