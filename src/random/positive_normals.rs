//! Unit normals confined to be positive, in bulk.

use super::{ChiSquaredTable, Stream, truncated::normal_above};
use rand::Rng;
use std::cell::RefCell;
use wide::f64x2;

const BLOCK: usize = 64;
/// By two random bits.
const SIGNS: [[f64; 2]; 4] = [[1.0, 1.0], [-1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]];

/// Plain rejection spends its time on mispredicted branches. Here every mean gets one try with
/// no branch at all, as ±√χ²₁ and two at a time, and those that miss are drawn singly.
pub struct PositiveNormals {
    chi2_1: ChiSquaredTable,
    squares: RefCell<[f64; BLOCK]>,
}

impl PositiveNormals {
    pub fn new() -> Self {
        Self { chi2_1: ChiSquaredTable::new(1.0), squares: RefCell::new([0.0; BLOCK]) }
    }

    /// Replaces each mean by a draw.
    pub fn sample_about(&self, means: &mut [f64], rng: &mut Stream) {
        let squares = &mut *self.squares.borrow_mut();
        for block in means.chunks_mut(BLOCK) {
            self.chi2_1.fill(&mut squares[..block.len()], rng);
            let (signs, mut waiting, last) = (rng.next_u64(), 0, block.len() - 1);
            let (pairs, odd) = block.as_chunks_mut();
            for (index, (pair, &squares)) in pairs.iter_mut().zip(squares.as_chunks().0).enumerate()
            {
                waiting |= try_pair(pair, squares, signs >> (2 * index)) << (2 * index);
            }
            if let [mean] = odd {
                let mut pair = [*mean; 2];
                waiting |= (try_pair(&mut pair, [squares[last]; 2], signs >> last) & 1) << last;
                *mean = pair[0];
            }
            while waiting != 0 {
                let mean = &mut block[waiting.trailing_zeros() as usize];
                *mean += normal_above(-*mean, rng);
                waiting &= waiting - 1;
            }
        }
    }
}

/// Adds ±√square to each mean where that is positive, and returns a bit for each where it is not.
/// About a negative mean only upward tries can succeed, so all go upward.
#[inline(always)]
fn try_pair(pair: &mut [f64; 2], squares: [f64; 2], signs: u64) -> u64 {
    let (means, sizes) = (f64x2::from_array(*pair), f64x2::from_array(squares).sqrt());
    let signed = sizes * f64x2::from_array(SIGNS[signs as usize % 4]);
    let tried = means + means.simd_lt(f64x2::ZERO).select(sizes, signed);
    let missed = tried.simd_le(f64x2::ZERO);
    *pair = missed.select(means, tried).to_array();
    missed.to_bitmask().into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{goodness::check_uniform, stream, truncated::log_normal_tail};

    #[test]
    fn a_million_draws_follow_the_cdf_about_any_mean() {
        let (normals, mut rng) = (PositiveNormals::new(), stream(4, "test", 0));
        for mean in [-40.0, -1.0, 0.0, 0.3, 2.0, 9.0] {
            let mut draws = vec![mean; 1_000_000];
            // An odd length, over a block, takes every path.
            draws.chunks_mut(67).for_each(|means| normals.sample_about(means, &mut rng));
            let mut levels = draws
                .iter()
                .map(|draw| (log_normal_tail(draw - mean) - log_normal_tail(-mean)).exp());
            assert_eq!(
                check_uniform(draws.len(), || levels.next().unwrap()),
                Ok(()),
                "about {mean}"
            );
        }
    }
}
