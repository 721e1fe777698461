//! Deliberate errors, with which the tests show that they can tell the engines
//! apart. Outside the tests none is ever active, and the checks compile away.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mutation {
    /// Echoes cost nothing where devices are followed one by one.
    DroppedEcho,
    /// Echoes cost nothing where devices are sampled by counts.
    DroppedCrowdEcho,
    /// A device tosses a coin for each instance, in place of one draw for each
    /// group.
    IndependentCoins,
    /// A device that joined a live instance also pays for that group's jammed
    /// ones.
    PaysTwice,
    /// A followed device of `lavault` never wakes in a jammed slot.
    NoJammedWakes,
    /// The search of `monte-carlo-log-log-star` transmits half as often.
    TimidTests,
}

#[cfg(test)]
thread_local! {
    pub(crate) static ACTIVE: std::cell::Cell<Option<Mutation>> = const { std::cell::Cell::new(None) };
}

impl Mutation {
    #[cfg(test)]
    pub fn is_active(self) -> bool {
        ACTIVE.get() == Some(self)
    }

    #[cfg(not(test))]
    #[inline(always)]
    pub fn is_active(self) -> bool {
        false
    }
}
