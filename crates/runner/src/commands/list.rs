//! `elect list`: the algorithms, with their models, bounds and keys.

use elect_algorithms::catalogue::{Fallback, Key};
use elect_config::Catalogue;
use elect_messages::print_result;

pub(super) fn execute(catalogue: &Catalogue) {
    for algorithm in catalogue.algorithms() {
        print_result(format!(
            "{} ({}; {})",
            algorithm.name, algorithm.model, algorithm.source
        ));
        print_result(format!("  {}", algorithm.about));
        print_result(format!(
            "  time {}; energy {}",
            algorithm.time, algorithm.energy
        ));
        for key in algorithm.keys {
            print_result(format!("  - {}", describe(key)));
        }
        print_result("");
    }
}

fn describe(key: &Key) -> String {
    let fallback = match key.fallback {
        Fallback::Text(text) => format!("default {text}"),
        Fallback::DeviceCount => "default n".into(),
        Fallback::Derived(what) => format!("default: {what}"),
        _ => "required".into(),
    };
    let symbol = if key.symbol == key.name {
        String::new()
    } else {
        format!("{}; ", key.symbol)
    };
    format!(
        "{} ({symbol}{fallback}): {}. Give {}.",
        key.name, key.about, key.kind
    )
}
