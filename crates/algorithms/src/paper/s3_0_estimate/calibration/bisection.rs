//! The search for the least capacity, or the least repetitions, that suffices.

/// The least number in `(short, enough]` that suffices, given that `enough`
/// does and that more never hurts.
pub(crate) fn least_sufficient(
    mut short: u64,
    mut enough: u64,
    suffices: impl Fn(u64) -> bool,
) -> u64 {
    while enough - short > 1 {
        let middle = short.midpoint(enough);
        if suffices(middle) {
            enough = middle;
        } else {
            short = middle;
        }
    }
    enough
}
