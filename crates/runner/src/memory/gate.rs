//! Makes a thread wait until its trial fits beside those under way.

use std::sync::{Condvar, Mutex, PoisonError};

pub(crate) struct Gate {
    /// The bytes that the trials may take between them.
    room: u64,
    taken: Mutex<u64>,
    freed: Condvar,
}

/// Holds its bytes until it is dropped.
pub(crate) struct Pass<'a> {
    gate: &'a Gate,
    bytes: u64,
}

impl Gate {
    pub fn new(room: u64) -> Self {
        Self {
            room,
            taken: Mutex::new(0),
            freed: Condvar::new(),
        }
    }

    /// What is larger than the whole room goes in alone, rather than never.
    pub fn enter(&self, bytes: u64) -> Pass<'_> {
        let taken = self.taken.lock().unwrap_or_else(PoisonError::into_inner);
        let is_full = |taken: &mut u64| *taken > 0 && *taken + bytes > self.room;
        let waited = self.freed.wait_while(taken, is_full);
        *waited.unwrap_or_else(PoisonError::into_inner) += bytes;
        Pass { gate: self, bytes }
    }
}

impl Drop for Pass<'_> {
    fn drop(&mut self) {
        let taken = self.gate.taken.lock();
        *taken.unwrap_or_else(PoisonError::into_inner) -= self.bytes;
        self.gate.freed.notify_all();
    }
}
