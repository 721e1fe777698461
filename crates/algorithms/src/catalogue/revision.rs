//! Which version of an algorithm's draws a build has.

/// Raise an algorithm's number whenever its rows for a fixed seed change, on either engine. Stored
/// rows of another number are then never mixed with new ones. Those not listed are at 1.
const RAISED: &[(&str, u32)] = &[];

impl super::Algorithm {
    #[doc(hidden)]
    pub fn revision(&self) -> u32 {
        RAISED
            .iter()
            .find(|(name, _)| *name == self.name)
            .map_or(1, |(_, revision)| *revision)
    }
}
