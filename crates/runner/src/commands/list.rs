use elect_algorithms::catalogue::Fallback;

use crate::catalogue::Catalogue;
use crate::text::say;

pub(super) fn execute(catalogue: &Catalogue) {
    for algorithm in catalogue.algorithms() {
        say(format!(
            "{} ({}; {})",
            algorithm.name, algorithm.model, algorithm.source
        ));
        say(format!("  {}", algorithm.about));
        say(format!(
            "  time {}; energy {}",
            algorithm.time, algorithm.energy
        ));
        for key in algorithm.keys {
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
            say(format!(
                "  - {} ({symbol}{fallback}): {}. Give {}.",
                key.name, key.about, key.kind
            ));
        }
        say("");
    }
}
