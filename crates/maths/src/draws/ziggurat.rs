//! Exponential and normal draws, by Marsaglia and Tsang's ziggurat method.
//!
//! The area under a falling density is covered by a stack of layers of equal
//! area. A draw picks a layer, and a point along it. Nearly always that point
//! is also under the layer above, and so under the density, and nothing more
//! need be computed.

use std::sync::LazyLock;

use rand::distr::Open01;
use rand::{Rng, RngExt};

use crate::{exp, ln};

/// The low 8 bits of a random word pick the layer.
const LAYERS: usize = 256;

/// Where the tail begins, and the area of a layer. Each pair is the one for
/// which the top layer ends at the density's peak.
const EXPONENTIAL_TAIL: f64 = 7.697_117_470_131_05;
const EXPONENTIAL_AREA: f64 = 0.003_949_659_822_581_557;
const NORMAL_TAIL: f64 = 3.654_152_885_361_009;
const NORMAL_AREA: f64 = 0.004_928_673_233_99;

static EXPONENTIAL: LazyLock<Ziggurat> =
    LazyLock::new(|| Ziggurat::new(EXPONENTIAL_TAIL, EXPONENTIAL_AREA, |x| exp(-x), |y| -ln(y)));

static NORMAL: LazyLock<Ziggurat> = LazyLock::new(|| {
    Ziggurat::new(
        NORMAL_TAIL,
        NORMAL_AREA,
        |x| exp(-x * x / 2.0),
        |y| (-2.0 * ln(y)).sqrt(),
    )
});

/// A draw from the exponential distribution with mean 1.
#[inline]
pub fn exponential(coins: &mut impl Rng) -> f64 {
    let ziggurat = &*EXPONENTIAL;
    loop {
        let (layer, uniform) = layer_and_uniform(coins);
        // Half a step up, so that the draw is never 0 and has a logarithm.
        let x = (uniform + f64::EPSILON / 2.0) * ziggurat.widths[layer];
        match ziggurat.locate(layer, x, coins) {
            Region::UnderDensity => return x,
            // The tail of an exponential is an exponential again.
            Region::Tail => return EXPONENTIAL_TAIL - ln(coins.random()),
            Region::AboveDensity => {}
        }
    }
}

/// A draw from the normal distribution with mean 0 and variance 1.
#[inline]
pub fn normal(coins: &mut impl Rng) -> f64 {
    let ziggurat = &*NORMAL;
    loop {
        let (layer, uniform) = layer_and_uniform(coins);
        let x = (2.0 * uniform - 1.0) * ziggurat.widths[layer];
        match ziggurat.locate(layer, x.abs(), coins) {
            Region::UnderDensity => return x,
            Region::Tail => return normal_tail(coins).copysign(x),
            Region::AboveDensity => {}
        }
    }
}

/// A normal draw beyond [`NORMAL_TAIL`], by rejection from an exponential.
fn normal_tail(coins: &mut impl Rng) -> f64 {
    loop {
        let excess = -ln(coins.sample(Open01)) / NORMAL_TAIL;
        let allowance = -ln(coins.sample(Open01));
        if excess * excess <= 2.0 * allowance {
            return NORMAL_TAIL + excess;
        }
    }
}

/// Both from one random word: its low 8 bits, and its high 52 as a fraction.
#[inline]
fn layer_and_uniform(coins: &mut impl Rng) -> (usize, f64) {
    let word = coins.next_u64();
    (word as usize % LAYERS, (word >> 12) as f64 * f64::EPSILON)
}

enum Region {
    UnderDensity,
    AboveDensity,
    /// The part of the bottom layer that stands for the whole tail.
    Tail,
}

struct Ziggurat {
    /// From the bottom layer up, and then 0.
    widths: [f64; LAYERS + 1],
    /// The density at each of `widths`.
    heights: [f64; LAYERS + 1],
    density: fn(f64) -> f64,
}

impl Ziggurat {
    /// `inverse` gives the place at which `density` has a given height.
    fn new(tail: f64, area: f64, density: fn(f64) -> f64, inverse: fn(f64) -> f64) -> Self {
        let mut widths = [0.0; LAYERS + 1];
        widths[0] = area / density(tail);
        widths[1] = tail;
        for layer in 2..LAYERS {
            let below = widths[layer - 1];
            widths[layer] = inverse(area / below + density(below));
        }
        Self {
            widths,
            heights: widths.map(density),
            density,
        }
    }

    /// Where a point lies that is `x` along `layer`, at a random height in it.
    #[inline]
    fn locate(&self, layer: usize, x: f64, coins: &mut impl Rng) -> Region {
        if x < self.widths[layer + 1] {
            return Region::UnderDensity;
        }
        if layer == 0 {
            return Region::Tail;
        }
        let (bottom, top) = (self.heights[layer], self.heights[layer + 1]);
        let height = top - (top - bottom) * coins.random::<f64>();
        if height < (self.density)(x) {
            Region::UnderDensity
        } else {
            Region::AboveDensity
        }
    }
}
