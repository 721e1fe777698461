//! The algorithms by name, and the types with which to declare another.

use crate::{baselines, cited, paper};

#[doc(hidden)]
pub use crate::declaration::same_name;
pub use crate::declaration::{
    Algorithm, CONSTANTS, ESTIMATE_KEY, Fallback, ID_SPACE, IDS, Ids, Key, Kind, Refusal, Sampler,
    Settings, Setup, TABLE_SEED, Table, Unsupported, Value,
};
pub use elect_audit::{Attack, Certificate, WorstSet};
#[doc(hidden)]
pub use elect_audit::{Choice, Chooser, Searched, Silence, is_searched_in_buckets};

/// Every algorithm that comes with the project.
///
/// The columns of stored results follow this order, so a new one goes last.
pub const CATALOGUE: &[Algorithm] = &[
    paper::s3_0_estimate::basic::BASIC,
    paper::s3_0_estimate::estimate::ESTIMATE,
    paper::s4_2_no_cd::LAS_VEGAS_NO_CD,
    paper::s5_1_few_devices::few_devices::FEW_DEVICES,
    paper::s5_2_sender_cd::LAS_VEGAS_SENDER_CD,
    paper::s3_2_derandomized::DERANDOMIZED,
    cited::tournament::TOURNAMENT,
    cited::dense::DENSE,
    cited::pairing::PAIRING,
    paper::s5_1_few_devices::partitions::PARTITIONS,
    baselines::aloha::ALOHA,
    baselines::decay::DECAY,
    baselines::halving::HALVING,
    baselines::willard::WILLARD,
    baselines::nakano_olariu::NAKANO_OLARIU,
    baselines::monte_carlo_sweep::MONTE_CARLO_SWEEP,
    baselines::lavault::LAVAULT,
    baselines::monte_carlo_log_star::MONTE_CARLO_LOG_STAR,
    baselines::good_bins::GOOD_BINS,
    baselines::decay_ladder::DECAY_LADDER,
    baselines::monte_carlo_log_log_star::MONTE_CARLO_LOG_LOG_STAR,
];

/// Those of [`CATALOGUE`] that are no full election. Their setups say so too,
/// but most cannot be built without a key.
#[doc(hidden)]
pub const SUBROUTINES: [&str; 5] = [
    "basic",
    "estimate",
    "few-devices",
    "partitions",
    "good-bins",
];

/// The algorithm of this name in [`CATALOGUE`].
pub fn find(name: &str) -> Option<&'static Algorithm> {
    CATALOGUE
        .iter()
        .find(|algorithm| same_name(algorithm.name, name))
}
