//! The README and docs/, followed as a reader would follow them.
//!
//! [`page`] reads the Markdown, [`commands`] runs what a page tells its reader
//! to type, and [`links`] follows its links.

mod commands;
mod links;
mod page;
