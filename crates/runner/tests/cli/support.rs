use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use polars::prelude::*;
use tempfile::TempDir;

pub const ELECT: &str = env!("CARGO_BIN_EXE_elect");

pub const SMALL: &str = r#"
seed = 7
trials = 60

[[sweep]]
algorithm = "las-vegas-no-cd"
n = [2, 1000]
constants = "lean"
"#;

/// The program that cargo built from an `[[example]]` of this crate.
pub fn example(name: &str) -> PathBuf {
    Path::new(ELECT).with_file_name("examples").join(name)
}

/// An empty folder to run `elect` in.
pub struct Sandbox(TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn stdout_has(self, text: &str) -> Self {
        assert!(self.out.contains(text), "no {text:?} in\n{}", self.out);
        self
    }

    #[track_caller]
    pub fn stderr_has(self, text: &str) -> Self {
        assert!(self.err.contains(text), "no {text:?} in\n{}", self.err);
        self
    }
}

impl From<&mut Command> for Ran {
    fn from(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!err.contains("panicked"), "{err}");
        Self {
            status: output.status.code().unwrap_or(-1),
            out,
            err,
        }
    }
}

impl Sandbox {
    /// With `config` as `c.toml`.
    pub fn with(config: &str) -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        sandbox.write("c.toml", config);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path());
        command
    }

    /// Words are split at spaces, and `~` stands for a space within one.
    pub fn run(&self, program: impl AsRef<Path>, line: &str) -> Ran {
        self.command(program)
            .args(line.split(' ').map(|word| word.replace('~', " ")))
            .into()
    }

    pub fn elect(&self, line: &str) -> Ran {
        self.run(ELECT, line)
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> Ran {
        self.elect(line).exits(0)
    }

    pub fn files(&self, folder: &str) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.path(folder)).into_iter().flatten();
        let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
        files.sort();
        files
    }

    /// Every trial of a run, in the order of its files.
    pub fn trials(&self, run: &str) -> DataFrame {
        let parts = self
            .files(&format!("{run}/trials"))
            .into_iter()
            .map(|path| read(&path));
        parts
            .reduce(|all, part| all.vstack(&part).unwrap())
            .unwrap()
    }

    pub fn summary(&self, run: &str) -> DataFrame {
        read(&self.path(&format!("{run}/summary.parquet")))
    }

    /// The two runs have the same parts and summaries, byte for byte.
    #[track_caller]
    pub fn assert_same(&self, a: &str, b: &str) {
        let contents = |run: &str| {
            let files = self.files(&format!("{run}/trials")).into_iter().chain(
                ["summary", "distributions", "tails"]
                    .map(|name| self.path(&format!("{run}/{name}.parquet"))),
            );
            files
                .map(|path| {
                    (
                        path.file_name().unwrap().to_owned(),
                        fs::read(&path).unwrap(),
                    )
                })
                .collect::<Vec<_>>()
        };
        assert!(
            contents(a).len() > 3 && contents(a) == contents(b),
            "{a} and {b} differ"
        );
    }
}

pub fn read(path: &Path) -> DataFrame {
    ParquetReader::new(File::open(path).unwrap())
        .finish()
        .unwrap()
}

pub fn numbers(frame: &DataFrame, column: &str) -> Vec<Option<f64>> {
    frame
        .column(column)
        .unwrap()
        .cast(&DataType::Float64)
        .unwrap()
        .f64()
        .unwrap()
        .iter()
        .collect()
}

pub fn texts(frame: &DataFrame, column: &str) -> Vec<String> {
    frame
        .column(column)
        .unwrap()
        .str()
        .unwrap()
        .iter()
        .map(|text| text.unwrap_or("null").into())
        .collect()
}
