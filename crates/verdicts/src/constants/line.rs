//! The line y = a + b·g through means that have errors of their own, and may
//! also truly depart from it.
//!
//! Each mean is taken to be the line, plus a departure, plus sampling error.
//! The sampling error is known from the trials. The departures, such as the
//! teeth of a staircase, have a spread that is estimated from what is left
//! over, by the method of Paule and Mandel.

use elect_maths::statistics::{Z_95, chi_squared_tail, student};
use elect_maths::{ln, square};

/// Sums of floats leave a mean this uncertain, as a share of itself. Without
/// it, the last bits of a mean near 2^48 would pass for a departure.
const ROUNDING: f64 = 1e-13;

/// A mean is weighted by the median error of itself and so many neighbours on
/// each side. Its own error alone would favour the means that came out low,
/// since in skewed data those also show less spread.
const NEIGHBOURS: usize = 2;

/// The data depart from the line if sampling alone would scatter them as much
/// less often than this.
const DEPARTURE_LEVEL: f64 = 1e-3;

/// Each halves the range of the spread's logarithm, which begins at 30 powers
/// of ten.
const BISECTIONS: usize = 24;

/// A staircase is tried with its steps at so many places within a unit of g.
const PHASES: u32 = 8;

/// A fit whose surprise is this much more is a twentieth as likely.
const ABOUT_AS_WELL: f64 = 6.0;

/// A line that misses a mean by more than this factor says nothing of its
/// height, and may be negative there.
const WIDEST_TOOTH: f64 = 4.0;

/// A level of a series.
#[derive(Clone, Copy)]
pub(super) struct Mean {
    /// The law's value.
    pub g: f64,
    pub y: f64,
    /// The standard error of `y`.
    pub error: f64,
    /// How many of the means share its coins, itself included.
    pub sharing: f64,
    /// The height to which a proportional departure is in proportion.
    height: f64,
}

impl Mean {
    pub fn new(g: f64, y: f64, error: f64) -> Self {
        Self {
            g,
            y,
            error,
            sharing: 1.0,
            height: y,
        }
    }

    fn sampling_variance(&self) -> f64 {
        square(self.error) + square(ROUNDING * self.y)
    }

    pub fn shares_coins(&self) -> bool {
        self.sharing > 1.0
    }

    /// What it adds to the variance of a sum, however the errors that share its
    /// coins are correlated. Those leave no scatter, so they also hide as much
    /// of a departure as there is of one error.
    fn variance_in_a_sum(&self) -> f64 {
        let hidden = f64::from(self.shares_coins());
        (self.sharing + hidden) * self.sampling_variance()
    }
}

/// How large the departures are at each level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Teeth {
    /// The same everywhere, as when each stair adds the same energy.
    Even,
    /// In proportion to the mean, as when each stair doubles the time.
    Proportional,
}

impl Teeth {
    fn size(self, mean: &Mean) -> f64 {
        match self {
            Self::Even => 1.0,
            Self::Proportional => mean.height,
        }
    }
}

/// One of the two constants of a law.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Constant {
    /// The estimate.
    pub value: f64,
    /// Half its 95% interval, from sampling error and departures together.
    pub margin: f64,
    /// The same from sampling error alone: how far it would move under another
    /// seed, at the same sizes.
    pub sampling_margin: f64,
}

pub(super) struct Line {
    pub a: Constant,
    pub b: Constant,
    /// `None` if sampling error explains the scatter.
    pub teeth: Option<Teeth>,
}

impl Line {
    /// `means` are three or more, positive, and in the order of g. A g that
    /// does not vary gives b = 0.
    pub fn through(means: &[Mean]) -> Self {
        let even = Fit::best(means, Teeth::Even);
        let at_fitted_heights = Fit::best(means, Teeth::Proportional).at_fitted_heights();
        let proportional = Fit::best(&at_fitted_heights, Teeth::Proportional);
        let fit = if even.surprise() <= proportional.surprise() {
            even
        } else {
            proportional
        };
        let plain = Fit::new(means, Teeth::Even, 0.0);
        // The test needs independent means.
        let may_depart = means.iter().any(Mean::shares_coins)
            || chi_squared_tail(plain.scatter(), plain.freedom) < DEPARTURE_LEVEL;
        let mut b = fit.constant(fit.b, &fit.b_shares);
        if let Some(of_stairs) = slope_of_stairs(means, fit.surprise()) {
            b.margin = b
                .margin
                .max((of_stairs.value - b.value).abs() + of_stairs.margin);
        }
        Self {
            a: fit.constant(fit.a, &fit.a_shares),
            b,
            teeth: may_depart.then_some(fit.teeth),
        }
    }
}

/// The slope of the best staircase with a step at each unit of g, if that fits
/// about as well as a line with this `surprise`.
///
/// A law that is a logarithm often has such steps, one for each doubling. An
/// even grid that drifts slowly along them shows no teeth, but a wrong slope.
fn slope_of_stairs(means: &[Mean], surprise: f64) -> Option<Constant> {
    let mut least_surprise = surprise + ABOUT_AS_WELL;
    let mut slope = None;
    for phase in 0..PHASES {
        let mut on_stairs = means.to_vec();
        for mean in &mut on_stairs {
            mean.g = (mean.g - f64::from(phase) / f64::from(PHASES)).ceil();
        }
        let fit = Fit::best(&on_stairs, Teeth::Even);
        if fit.surprise() < least_surprise {
            least_surprise = fit.surprise();
            slope = Some(fit.constant(fit.b, &fit.b_shares));
        }
    }
    slope
}

/// The weighted least-squares line, for a given spread of the departures.
struct Fit<'a> {
    means: &'a [Mean],
    teeth: Teeth,
    /// The standard deviation of a departure, in units of [`Teeth::size`].
    spread: f64,
    a: f64,
    b: f64,
    /// Each constant is the sum of the means times these.
    a_shares: Vec<f64>,
    b_shares: Vec<f64>,
    freedom: f64,
}

impl<'a> Fit<'a> {
    /// With the least spread that explains the scatter.
    fn best(means: &'a [Mean], teeth: Teeth) -> Self {
        let plain = Self::new(means, teeth, 0.0);
        if plain.scatter() <= plain.freedom {
            return plain;
        }
        let sizes = means.iter().map(|mean| mean.y / teeth.size(mean));
        let mut enough = 1e3 * sizes.fold(0.0, f64::max);
        let mut too_little = 1e-30 * enough;
        for _ in 0..BISECTIONS {
            let fit = Self::new(means, teeth, enough.sqrt() * too_little.sqrt());
            if fit.scatter() <= fit.freedom {
                enough = fit.spread;
            } else {
                too_little = fit.spread;
            }
        }
        Self::new(means, teeth, enough)
    }

    fn new(means: &'a [Mean], teeth: Teeth, spread: f64) -> Self {
        let mut weights = Vec::new();
        for (index, mean) in means.iter().enumerate() {
            let error = median_error_near(means, index);
            let sampling = Mean { error, ..*mean }.sampling_variance();
            weights.push(1.0 / (sampling + square(spread * teeth.size(mean))));
        }
        let total: f64 = weights.iter().sum();
        let shares: Vec<f64> = weights.iter().map(|weight| weight / total).collect();
        let centre_g = sum_by(&shares, means, |mean| mean.g);
        let centre_y = sum_by(&shares, means, |mean| mean.y);
        let varies = means.iter().any(|mean| mean.g != means[0].g);
        // An infinite width makes b and its margins 0, with no special case.
        let width = if varies {
            sum_by(&shares, means, |mean| square(mean.g - centre_g))
        } else {
            f64::INFINITY
        };
        let (mut a_shares, mut b_shares) = (Vec::new(), Vec::new());
        for (share, mean) in shares.iter().zip(means) {
            let of_b = share * (mean.g - centre_g) / width;
            a_shares.push(share - of_b * centre_g);
            b_shares.push(of_b);
        }
        let b = sum_by(&b_shares, means, |mean| mean.y - centre_y);
        Self {
            means,
            teeth,
            spread,
            a: centre_y - b * centre_g,
            b,
            a_shares,
            b_shares,
            freedom: means.len() as f64 - if varies { 2.0 } else { 1.0 },
        }
    }

    /// The means, each with the line's height in place of its own. Their own
    /// would give most weight to the low edge of each stair.
    fn at_fitted_heights(&self) -> Vec<Mean> {
        let mut means = self.means.to_vec();
        for mean in &mut means {
            let fitted = self.a + self.b * mean.g;
            mean.height = fitted.clamp(mean.y / WIDEST_TOOTH, mean.y * WIDEST_TOOTH);
        }
        means
    }

    fn departure_variance(&self, mean: &Mean) -> f64 {
        square(self.spread * self.teeth.size(mean))
    }

    fn variance(&self, mean: &Mean) -> f64 {
        mean.sampling_variance() + self.departure_variance(mean)
    }

    /// How far `mean` lies above the line, in standard deviations.
    fn residual(&self, mean: &Mean) -> f64 {
        (mean.y - self.a - self.b * mean.g) / self.variance(mean).sqrt()
    }

    /// χ², which is about the degrees of freedom if the variances are right.
    fn scatter(&self) -> f64 {
        self.means
            .iter()
            .map(|mean| square(self.residual(mean)))
            .sum()
    }

    /// Minus twice the logarithm of the likelihood, up to a constant.
    fn surprise(&self) -> f64 {
        let spreads: f64 = self.means.iter().map(|mean| ln(self.variance(mean))).sum();
        self.scatter() + spreads
    }

    /// How many neighbouring levels amount to one independent departure. Sizes
    /// on one stair depart alike, so many of them are no more evidence than a
    /// few.
    fn levels_alike(&self) -> f64 {
        let mut products = 0.0;
        for pair in self.means.windows(2) {
            products += self.residual(&pair[0]) * self.residual(&pair[1]);
        }
        let levels = self.means.len() as f64;
        // Fitting a line lowers the correlation of its residuals by about this.
        let bias = 2.0 / levels;
        let correlation = (products / self.scatter() + bias).clamp(0.0, 1.0);
        ((1.0 + correlation) / (1.0 - correlation)).min(levels)
    }

    fn constant(&self, value: f64, shares: &[f64]) -> Constant {
        let squares: Vec<f64> = shares.iter().map(|&share| square(share)).collect();
        let sampling = sum_by(&squares, self.means, Mean::variance_in_a_sum);
        let departures = sum_by(&squares, self.means, |mean| self.departure_variance(mean));
        let sampling_margin = Z_95 * sampling.sqrt();
        let mut departure_margin = 0.0;
        if self.spread > 0.0 {
            let alike = self.levels_alike();
            // Few independent departures also say little of their own spread.
            let freedom = (self.freedom / alike).max(1.0);
            // `student` takes a count, which is one more than the freedom.
            departure_margin = student(Z_95, freedom + 1.0) * (departures * alike).sqrt();
        }
        Constant {
            value,
            margin: (square(sampling_margin) + square(departure_margin)).sqrt(),
            sampling_margin,
        }
    }
}

fn sum_by(factors: &[f64], means: &[Mean], term: impl Fn(&Mean) -> f64) -> f64 {
    let pairs = factors.iter().zip(means);
    pairs.map(|(factor, mean)| factor * term(mean)).sum()
}

fn median_error_near(means: &[Mean], index: usize) -> f64 {
    let near = &means[index.saturating_sub(NEIGHBOURS)..means.len().min(index + NEIGHBOURS + 1)];
    let mut errors: Vec<f64> = near.iter().map(|mean| mean.error).collect();
    errors.sort_by(f64::total_cmp);
    errors[errors.len() / 2]
}
