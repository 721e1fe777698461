use super::Algorithm;

/// Every algorithm that comes with the project.
pub const CATALOGUE: &[Algorithm] = &[
    crate::basic::BASIC,
    crate::estimate::ESTIMATE,
    crate::las_vegas_no_cd::LAS_VEGAS_NO_CD,
    crate::few_devices::FEW_DEVICES,
    crate::las_vegas_sender_cd::LAS_VEGAS_SENDER_CD,
    crate::derandomized::DERANDOMIZED,
    crate::tournament::TOURNAMENT,
    crate::dense::DENSE,
    crate::pairing::PAIRING,
    crate::partitions::PARTITIONS,
    crate::baselines::aloha::ALOHA,
    crate::baselines::decay::DECAY,
    crate::baselines::halving::HALVING,
    crate::baselines::willard::WILLARD,
    crate::baselines::nakano_olariu::NAKANO_OLARIU,
    crate::baselines::monte_carlo_sweep::MONTE_CARLO_SWEEP,
    crate::baselines::lavault::LAVAULT,
    crate::baselines::monte_carlo_log_star::MONTE_CARLO_LOG_STAR,
    crate::baselines::good_bins::GOOD_BINS,
];
