//! The stock `elect` command.

use elect_config::History;
use include_dir::{Dir, include_dir};

/// It packs devices tightly, in huge pages, which the device engine needs at
/// large n.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// What `elect init` writes. A package holds only its own folder, so these are
/// copies of the top-level `configs` and `experiments`; `make starter` renews
/// them, and `make lint` fails if they differ.
static STARTER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/starter");

fn main() -> std::process::ExitCode {
    #[cfg(unix)]
    elect::restart_under_ulimit();
    let mut starter = Vec::new();
    for file in STARTER.dirs().flat_map(Dir::files) {
        if let Some(name) = file.path().to_str() {
            starter.push((name, file.contents()));
        }
    }
    elect::main_with(&[], &starter, History::RELEASED)
}
