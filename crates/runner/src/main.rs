//! The stock `elect` command.

use include_dir::{Dir, include_dir};

/// It packs devices tightly, in huge pages, which the device engine needs at large n.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Links to the top-level `configs` and `experiments`, which `cargo package` follows.
static STARTER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/starter");

fn main() -> std::process::ExitCode {
    let files = STARTER.dirs().flat_map(Dir::files);
    let starter: Vec<_> = files
        .filter_map(|file| Some((file.path().to_str()?, file.contents())))
        .collect();
    elect::main_with_starter(&[], &starter)
}
