//! `elect list`: a line for each algorithm, or one with its bounds and keys.

use elect_algorithms::catalogue::{Algorithm, Fallback, Key, same_name};
use elect_channel::{Model, NoCd, ReceiverCd, SenderCd, StrongCd};
use elect_config::Catalogue;
use elect_messages::{Error, Result, cut_to_the_screen, excerpt, print_result, suggest, table};

const MODELS: [&str; 4] = [NoCd::NAME, SenderCd::NAME, ReceiverCd::NAME, StrongCd::NAME];

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Show this algorithm, with its bounds and keys
    name: Option<String>,
    /// Only those that run in No-CD, Sender-CD, Receiver-CD or Strong-CD
    #[arg(long)]
    model: Option<String>,
    /// Show the bounds and keys of each
    #[arg(long)]
    long: bool,
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    let model = arguments.model.as_deref().map(find_model).transpose()?;
    if let Some(name) = &arguments.name {
        let algorithm = find_algorithm(name, catalogue)?;
        if let Some(model) = model.filter(|model| !algorithm.model.contains(model)) {
            let Algorithm {
                name, model: own, ..
            } = algorithm;
            return Err(Error::input(format!(
                "--model {model}: {name} runs in {own}; leave out --model"
            )));
        }
        print_result(in_full(algorithm));
        return Ok(());
    }
    let mut algorithms: Vec<&Algorithm> = catalogue.algorithms().iter().collect();
    algorithms.retain(|algorithm| model.is_none_or(|model| algorithm.model.contains(model)));
    if arguments.long {
        let entries: Vec<String> = algorithms.into_iter().map(in_full).collect();
        print_result(entries.join("\n\n"));
    } else {
        print_result(overview(&algorithms, model));
    }
    Ok(())
}

fn find_model(name: &str) -> Result<&'static str> {
    let found = MODELS.into_iter().find(|model| same_name(model, name));
    found.ok_or_else(|| {
        Error::input(format!(
            "--model {}: no such model; use one of {}",
            excerpt(name),
            MODELS.join(", ")
        ))
    })
}

fn find_algorithm<'a>(name: &str, catalogue: &'a Catalogue) -> Result<&'a Algorithm> {
    let all = catalogue.algorithms();
    if let Some(algorithm) = all.iter().find(|algorithm| same_name(algorithm.name, name)) {
        return Ok(algorithm);
    }
    let fix = match find_model(name) {
        Ok(model) => format!("for a model, write --model {model}"),
        Err(_) => suggest(name, all.iter().map(|algorithm| algorithm.name)),
    };
    Err(Error::input(format!(
        "\"{}\" is no algorithm; {fix}",
        excerpt(name)
    )))
}

/// Each is shown with the model that was `asked` for, or else with its default.
fn overview(algorithms: &[&Algorithm], asked: Option<&str>) -> String {
    let mut rows = Vec::new();
    for algorithm in algorithms {
        let model = match algorithm.model.split_once([',', ' ']) {
            Some((first, _)) => format!("{}*", asked.unwrap_or(first)),
            None => algorithm.model.into(),
        };
        rows.push(vec![algorithm.name.into(), model, algorithm.about.into()]);
    }
    let mut text = cut_to_the_screen(&table(&["algorithm", "model", "what it does"], &rows));
    text += "\n`elect list NAME` shows bounds and keys.";
    if rows.iter().any(|row| row[1].ends_with('*')) {
        text += " * It runs in other models too.";
    }
    text
}

fn in_full(algorithm: &Algorithm) -> String {
    let Algorithm {
        name,
        about,
        source,
        model,
        time,
        energy,
        ..
    } = algorithm;
    let mut text = format!("{name} ({model}; {source})\n  {about}\n  time {time}; energy {energy}");
    for key in algorithm.keys {
        text += &format!("\n  - {}", describe(key));
    }
    text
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
