//! A place in a [`Uniform`] protocol's tree of feedback, with its type hidden.

use super::Uniform;
use super::plain::Plain;

/// One state of a protocol, which can be moved on a step at a time.
pub trait UniformCursor<'a> {
    /// See [`Uniform::exponent`]. It is not checked to be a probability.
    fn exponent(&self) -> f64;

    /// States with the same number behave alike from here on.
    fn id(&self) -> Option<u128>;

    /// Moves past a step that elected nobody.
    fn advance(&mut self, collided: bool);

    /// A second cursor at this state, if its type is known to be `Copy`.
    fn copy(&self) -> Option<Box<dyn UniformCursor<'a> + 'a>>;
}

pub(super) struct Cursor<'a, U: Uniform> {
    protocol: &'a U,
    /// Empty only while [`Uniform::next`] has it.
    state: Option<U::State>,
    plain: Option<Plain>,
    /// The protocol's numbers and those of [`Plain`] must never be mixed.
    has_own_ids: bool,
}

impl<'a, U: Uniform> Cursor<'a, U> {
    pub fn at_start(protocol: &'a U) -> Self {
        let state = protocol.start();
        Self {
            protocol,
            plain: Plain::of(&state),
            has_own_ids: protocol.state_id(&state).is_some(),
            state: Some(state),
        }
    }

    fn state(&self) -> &U::State {
        self.state.as_ref().expect("a cursor has a state")
    }
}

impl<'a, U: Uniform> UniformCursor<'a> for Cursor<'a, U> {
    fn exponent(&self) -> f64 {
        self.protocol.exponent(self.state())
    }

    fn id(&self) -> Option<u128> {
        // A type of no size has just one value.
        if size_of::<U::State>() == 0 {
            return Some(0);
        }
        match self.plain {
            Some(plain) if !self.has_own_ids => (plain.bits)(self.state()),
            _ => self.protocol.state_id(self.state()),
        }
    }

    fn advance(&mut self, collided: bool) {
        if let Some(state) = self.state.take() {
            self.state = Some(self.protocol.next(state, collided));
        }
    }

    fn copy(&self) -> Option<Box<dyn UniformCursor<'a> + 'a>> {
        let copy = (self.plain?.copy)(self.state())?;
        let state = Some(*copy.downcast().ok()?);
        Some(Box::new(Self { state, ..*self }))
    }
}
