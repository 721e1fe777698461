//! The algorithms whose laws are known, and the settings that people give them.

/// The laws that are tried on a sweep of n.
const IN_N: &[&str] = &["1", "log log log n", "log log n", "log n", "(log n)^2"];

const IN_ID_SPACE: &[&str] = &["1", "log log N", "log N", "(log N)^2", "N"];

const IN_THE_RATIO: &[&str] = &["1", "log log(N/n)", "log(N/n)", "(log(N/n))^2", "N"];

pub const SENDER_CD_TIME: &str = "(log n)^(1 + epsilon)";

/// What a subject's sweeps vary.
#[derive(Clone, Copy, PartialEq)]
pub enum Axis {
    /// n, up to 2^2^`most`.
    Devices { most: f64 },
    /// `id_space`, up to 2^`most`.
    IdSpace { most: f64 },
}

/// An algorithm whose laws are known.
pub struct Subject {
    pub algorithm: &'static str,
    /// How many sweeps of each round of the bench it gets.
    pub share: usize,
    pub axis: Axis,
    /// A sweep gives each of these keys one of its values, in TOML.
    pub keys: &'static [(&'static str, &'static [&'static str])],
    /// Each is tried on energy and on time, and so is the metric's true law.
    pub laws: &'static [&'static str],
    /// The true law of `energy_max`.
    pub energy: &'static str,
    /// The true law of `rounds`.
    pub time: &'static str,
}

const ANY_N: Axis = Axis::Devices { most: 48.0 };

/// The paper's constants are a hundred times as slow to simulate.
const CONSTANTS: (&str, &[&str]) = ("constants", &["'lean'", "'lean'", "'lean'", "'paper'"]);

const MODELS: (&str, &[&str]) = ("model", &["'Strong-CD'", "'Receiver-CD'"]);

/// A baseline that spends energy in every round.
const fn always_awake(algorithm: &'static str, law: &'static str) -> Subject {
    Subject {
        algorithm,
        share: 2,
        axis: ANY_N,
        keys: &[],
        laws: IN_N,
        energy: law,
        time: law,
    }
}

pub const SUBJECTS: [Subject; 11] = [
    Subject {
        algorithm: "las-vegas-no-cd",
        share: 7,
        axis: ANY_N,
        keys: &[CONSTANTS, ("growth", &["2", "2", "2", "2", "1.5", "3"])],
        laws: IN_N,
        energy: "log log n",
        time: "log n",
    },
    Subject {
        algorithm: "las-vegas-sender-cd",
        share: 8,
        axis: ANY_N,
        keys: &[
            CONSTANTS,
            ("epsilon", &["0.1", "0.2", "0.25", "0.33", "0.5", "0.75"]),
        ],
        laws: IN_N,
        energy: "log log log n",
        time: SENDER_CD_TIME,
    },
    always_awake("aloha", "1"),
    always_awake("halving", "log n"),
    Subject {
        axis: Axis::Devices { most: 20.0 },
        ..always_awake("decay", "log n")
    },
    Subject {
        keys: &[MODELS],
        ..always_awake("willard", "log log n")
    },
    Subject {
        keys: &[MODELS],
        ..always_awake("nakano-olariu", "log log n")
    },
    Subject {
        algorithm: "lavault",
        share: 2,
        axis: Axis::Devices { most: 13.0 },
        keys: &[("waking", &["'once'"])],
        laws: IN_N,
        energy: "log log n",
        time: "log n",
    },
    Subject {
        algorithm: "tournament",
        share: 1,
        axis: Axis::IdSpace { most: 120.0 },
        keys: &[("n", &["2", "4", "8"])],
        laws: IN_ID_SPACE,
        energy: "log N",
        time: "N",
    },
    Subject {
        algorithm: "pairing",
        share: 1,
        axis: Axis::IdSpace { most: 120.0 },
        keys: &[("n", &["2", "4", "8"])],
        laws: IN_ID_SPACE,
        energy: "log log N",
        time: "N",
    },
    Subject {
        algorithm: "derandomized",
        share: 1,
        axis: Axis::IdSpace { most: 13.0 },
        keys: &[
            ("n", &["2", "2", "4"]),
            ("constants", &["'lean'"]),
            ("ids", &["'search'"]),
            ("table_seed", &["0", "1", "2", "[3, 4]", "[5, 6, 7, 8]"]),
            ("trials", &["1"]),
        ],
        laws: IN_THE_RATIO,
        energy: "log(N/n)",
        time: "log(N/n)",
    },
];
