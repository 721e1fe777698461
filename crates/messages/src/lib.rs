//! What `elect` says to people.
//!
//! [`Error`] is why a command stopped, and what to do about it. The rest turns
//! values into text: measurements with the right number of digits, aligned
//! tables, and users' own text made safe for the place where it will stand.
//!
//! This crate is a seam within the project, and may change in any release.

mod error;
mod escape;
mod numbers;
mod terminal;

pub use error::{Error, Result, nearest_name, suggest};
pub use escape::{distinct_stems, excerpt, file_stem, folder_name, markdown, shell_word};
pub use numbers::{count, counted, duration, number, plus_minus};
pub use terminal::{confirm_results, cut_to_the_screen, print_result, print_status, table, warn};
