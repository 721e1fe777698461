//! The user's options for sbatch, read as its `getopt_long` reads them.
//!
//! A long option may be cut to any beginning that only it has, and short ones
//! may share a dash. Options that are not listed here pass to both jobs.

use std::ffi::OsString;

use elect_messages::{Error, Result};

/// What a submission does with an option.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// It would undo the array, or part it from its scripts.
    Reserved,
    /// It sizes a task of the array, and says nothing of the merge's needs.
    Size,
    Output,
    Error,
    Wait,
    TestOnly,
    /// It would hide the job's number.
    Quiet,
    Other,
}

/// Each option's name, its role, and whether it needs a value. Those of
/// [`Role::Other`] take free text, which may look like an option, or no value.
const LONG: [(&str, Role, bool); 38] = [
    ("array", Role::Reserved, true),
    ("chdir", Role::Reserved, true),
    ("wrap", Role::Reserved, true),
    ("cpus-per-gpu", Role::Size, true),
    ("cpus-per-task", Role::Size, true),
    ("exclusive", Role::Size, false),
    ("gpu-bind", Role::Size, true),
    ("gpu-freq", Role::Size, true),
    ("gpus", Role::Size, true),
    ("gpus-per-node", Role::Size, true),
    ("gpus-per-socket", Role::Size, true),
    ("gpus-per-task", Role::Size, true),
    ("gres", Role::Size, true),
    ("gres-flags", Role::Size, true),
    ("mem", Role::Size, true),
    ("mem-per-cpu", Role::Size, true),
    ("mem-per-gpu", Role::Size, true),
    ("mincpus", Role::Size, true),
    ("nodes", Role::Size, true),
    ("ntasks", Role::Size, true),
    ("ntasks-per-gpu", Role::Size, true),
    ("ntasks-per-node", Role::Size, true),
    ("output", Role::Output, true),
    ("error", Role::Error, true),
    ("wait", Role::Wait, false),
    ("test-only", Role::TestOnly, false),
    ("quiet", Role::Quiet, false),
    ("account", Role::Other, true),
    ("comment", Role::Other, true),
    ("extra", Role::Other, true),
    ("input", Role::Other, true),
    ("job-name", Role::Other, true),
    ("mail-user", Role::Other, true),
    ("reservation", Role::Other, true),
    ("wckey", Role::Other, true),
    ("hold", Role::Other, false),
    ("no-requeue", Role::Other, false),
    ("requeue", Role::Other, false),
];

/// The short options that need a value.
const SHORT_WITH_VALUE: &str = "AaBbCcDdeFGiJLMmNnopqStwx";

/// The variables that stand for options of [`Role::Size`].
pub(super) const SIZE_VARIABLES: [&str; 12] = [
    "SBATCH_CPUS_PER_GPU",
    "SBATCH_EXCLUSIVE",
    "SBATCH_GPU_BIND",
    "SBATCH_GPU_FREQ",
    "SBATCH_GPUS",
    "SBATCH_GPUS_PER_NODE",
    "SBATCH_GPUS_PER_TASK",
    "SBATCH_GRES",
    "SBATCH_GRES_FLAGS",
    "SBATCH_MEM_PER_CPU",
    "SBATCH_MEM_PER_GPU",
    "SBATCH_MEM_PER_NODE",
];

/// One option.
struct Given {
    role: Role,
    /// As sbatch is to get it.
    words: Vec<OsString>,
    value: Option<String>,
}

pub(crate) struct Options(Vec<Given>);

impl Options {
    pub fn parse(words: &[OsString]) -> Result<Self> {
        let mut all = Vec::new();
        let mut words = words.iter().peekable();
        while let Some(word) = words.next() {
            let text = word.to_string_lossy();
            let (mut given, needs_value) = match text.strip_prefix('-') {
                None | Some("" | "-") => {
                    return Err(Error::input(format!(
                        "{text}: sbatch would take this for the job's script; give only options after `--`"
                    )));
                }
                Some(long) if long.starts_with('-') => long_option(word, &long[1..]),
                Some(letters) => short_options(word, letters, &mut all),
            };
            if given.role == Role::Reserved {
                return Err(Error::input(format!(
                    "{text}: elect sets this sbatch option itself; remove it. --shards, --at-once and --out shape the array"
                )));
            }
            let is_value = |next: &&OsString| {
                needs_value.unwrap_or(!next.as_encoded_bytes().starts_with(b"-"))
            };
            if let Some(value) = words.next_if(is_value) {
                given.value = Some(value.to_string_lossy().into());
                given.words.push(value.clone());
            } else if needs_value == Some(true) {
                return Err(Error::input(format!(
                    "{text}: this sbatch option needs a value"
                )));
            }
            all.push(given);
        }
        Ok(Self(all))
    }

    pub(super) fn has(&self, role: Role) -> bool {
        self.0.iter().any(|given| given.role == role)
    }

    /// The last one wins, as in sbatch.
    pub(super) fn value(&self, role: Role) -> Option<String> {
        let last = self.0.iter().rfind(|given| given.role == role)?;
        last.value.clone()
    }

    /// The words of the options with these `roles`, in the user's order.
    pub(super) fn words(&self, roles: &[Role]) -> Vec<OsString> {
        let kept = self.0.iter().filter(|given| roles.contains(&given.role));
        kept.flat_map(|given| given.words.clone()).collect()
    }
}

/// Also gives whether the next word is its value, if that is known.
fn long_option(word: &OsString, text: &str) -> (Given, Option<bool>) {
    let (name, value) = match text.split_once('=') {
        Some((name, value)) => (name, Some(value.to_string())),
        None => (text, None),
    };
    let mut known = LONG.to_vec();
    known.retain(|option| option.0.starts_with(name));
    if known.iter().any(|option| option.0 == name) {
        known.retain(|option| option.0 == name);
    }
    let (role, needs_value) = match known[..] {
        [(_, role, needs_value)] => (role, Some(needs_value)),
        _ => (Role::Other, None),
    };
    let needs_value = value.as_ref().map_or(needs_value, |_| Some(false));
    let words = vec![word.clone()];
    (Given { role, words, value }, needs_value)
}

/// Adds the leading flags of `letters` to `all`, and gives the last option as
/// [`long_option`] does.
fn short_options(word: &OsString, letters: &str, all: &mut Vec<Given>) -> (Given, Option<bool>) {
    let mut rest = letters.chars();
    let letter = rest.next().unwrap_or_default();
    let rest = rest.as_str();
    let mut given = Given {
        role: role_of_letter(letter),
        words: vec![word.clone()],
        value: None,
    };
    if rest.is_empty() {
        return (given, Some(SHORT_WITH_VALUE.contains(letter)));
    }
    // The value of -k is optional, and so never a word of its own.
    if SHORT_WITH_VALUE.contains(letter) || letter == 'k' {
        given.value = Some(rest.into());
        return (given, Some(false));
    }
    given.words = vec![format!("-{letter}").into()];
    all.push(given);
    short_options(&format!("-{rest}").into(), rest, all)
}

fn role_of_letter(letter: char) -> Role {
    match letter {
        'a' | 'D' => Role::Reserved,
        'c' | 'G' | 'N' | 'n' => Role::Size,
        'o' => Role::Output,
        'e' => Role::Error,
        'W' => Role::Wait,
        'Q' => Role::Quiet,
        _ => Role::Other,
    }
}

#[test]
fn options_are_read_in_every_spelling() {
    let parse = |line: &str| Options::parse(&Vec::from_iter(line.split(' ').map(OsString::from)));
    let refused = "-a2,-a 2,--arr=1-2,--ar 1-2,-Ha2,-vHa 2,-k -a2,--wr=x,-D/x,--chd x,\
        --exclusive -a2,--contiguous -a2,--comment x -a2,-t5 job.sh,--,--comment,-J";
    for line in refused.split(',') {
        assert!(parse(line).is_err(), "{line}");
    }
    let passed = "--comment -a,--comm --array=1,--account a,--acc=a,-Aa,-J -a2,-Jdata,-pa,\
        --time 5,--mem-bind local,--wait-all-nodes=1,--nodelist a,--new-flag --qos a";
    for line in passed.split(',') {
        let words = parse(line).unwrap().words(&[Role::Other]);
        assert_eq!(words.join(" ".as_ref()), line);
    }
    let options = parse("-HWc 8 --mem 9G --mem-per-c=1G --excl -t5 -Qoa --out b").unwrap();
    assert_eq!(options.words(&[Role::Other]), ["-H", "-t5"]);
    assert_eq!(options.value(Role::Output).unwrap(), "b");
    assert!(options.has(Role::Wait));
}
