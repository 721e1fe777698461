//! Tests through the public API, which read the finished files back.
//!
//! [`page`] reads an SVG, and checks what must hold of every picture.
//!
//! Set `FIGURES_GALLERY` to a directory to keep the named pictures and look at
//! them.

#![allow(
    clippy::disallowed_methods,
    reason = "the last bit of a position on a page reaches no result"
)]

mod charts;
mod formats;
mod keys;
mod page;
mod properties;
mod samples;
mod ticks;
mod timelines;
