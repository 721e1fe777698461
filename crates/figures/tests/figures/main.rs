//! Tests through the public API, which read the finished SVG and PNG back.
//!
//! [`page`] reads them, and checks what must hold of every picture.
//! [`controls`] shows that those checks can fail.
//!
//! Set `FIGURES_GALLERY` to a directory to keep the named pictures and look at
//! them.

#![allow(
    clippy::disallowed_methods,
    reason = "the last bit of a position on a page reaches no result"
)]

mod charts;
mod controls;
mod page;
mod properties;
mod samples;
mod ticks;
mod timelines;
