//! Keeps summaries on disk, so that a change to the rule needs no new trials.
//!
//! A file has a line for each point, and on it `column=Tvalue` for each cell,
//! where T is a letter for the type. A null has no value.

use std::fs;
use std::path::Path;

use elect_tables::{Cell, Record};
use xxhash_rust::xxh3::xxh3_64;

/// The summary of the config `text`: from `folder`, or else from `run`.
pub fn summary(folder: &Path, text: &str, run: impl FnOnce() -> Vec<Record>) -> Vec<Record> {
    let path = folder.join(format!("{:016x}.tsv", xxh3_64(text.as_bytes())));
    if let Ok(stored) = fs::read_to_string(&path) {
        return stored.lines().map(read_record).collect();
    }
    let records = run();
    let lines: Vec<String> = records.iter().map(write_record).collect();
    let thread = rayon::current_thread_index().unwrap_or(0);
    // Renamed once it is whole, so that an interruption leaves no short sweep.
    let unfinished = path.with_extension(format!("{thread}.part"));
    fs::create_dir_all(folder)
        .and_then(|()| fs::write(&unfinished, lines.join("\n")))
        .and_then(|()| fs::rename(&unfinished, &path))
        .unwrap_or_else(|error| eprintln!("{}: not kept: {error}", path.display()));
    records
}

fn write_record(record: &Record) -> String {
    let mut cells = Vec::new();
    for (column, cell) in record.iter() {
        let (letter, value) = match cell {
            Cell::Text(text) => ('T', text.clone()),
            Cell::Int(whole) => ('I', whole.map(|whole| whole.to_string())),
            Cell::Real(real) => ('R', real.map(|real| format!("{real:e}"))),
            Cell::Flag(flag) => ('F', flag.map(|flag| flag.to_string())),
        };
        cells.push(format!("{column}={letter}{}", value.unwrap_or_default()));
    }
    cells.join("\t")
}

fn read_record(line: &str) -> Record {
    let mut record = Record::default();
    for cell in line.split('\t') {
        let (column, typed) = cell.split_once('=').expect("a cell has a column");
        let cell = match typed.split_at(1) {
            ("I", value) => Cell::Int(value.parse().ok()),
            ("R", value) => Cell::Real(value.parse().ok()),
            ("F", value) => Cell::Flag(value.parse().ok()),
            (_, text) => Cell::Text((!text.is_empty()).then(|| text.into())),
        };
        record.push(column, cell);
    }
    record
}
