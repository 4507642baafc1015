//! χ² variates in bulk, for degrees of freedom that stay fixed through a run.

use super::{Stream, exponential, uniform};
use rand::Rng;
use std::cell::OnceCell;

const SLOT_BITS: u32 = 11;
const SLOTS: usize = 1 << SLOT_BITS;
/// The bits of a random word that place a draw within its slot.
const PLACE_BITS: u32 = 64 - SLOT_BITS;
const PLACES: f64 = (1u64 << PLACE_BITS) as f64;

/// The χ² distribution by rejection from a table. It is exact: the table only decides how
/// often the density has to be evaluated.
///
/// The density is covered by up to 2,048 pieces of equal area: upright strips laid outwards
/// from the mode, an exponential over the right tail and, below 2 degrees of freedom, a power
/// law over the pole at 0. One random word picks a piece and a place in it. In over 98 % of
/// draws the place lies under the strip's lowest density, and is the answer. The idea of
/// equal strips is from Ahrens (1993), "Sampling from general distributions by suboptimal
/// division of domains".
///
/// The table is built at the first draw, and costs about as much as 30,000 of them.
pub struct ChiSquaredTable {
    degrees: f64,
    table: OnceCell<Table>,
}

struct Table {
    density: Density,
    shortcuts: Box<[Shortcut; SLOTS]>,
    pieces: Vec<Piece>,
    area: f64,
}

/// A place below `limit` is accepted at once, as `origin + place * step`.
#[derive(Clone, Copy, Default)]
struct Shortcut {
    limit: i64,
    origin: f64,
    step: f64,
}

#[derive(Clone, Copy)]
enum Piece {
    /// From `inner`, the edge nearer the mode, where the density is `top`, to `inner + width`,
    /// where it is `floor`.
    Strip {
        inner: f64,
        width: f64,
        top: f64,
        floor: f64,
    },
    Pole {
        end: f64,
    },
    Tail {
        start: f64,
    },
}

/// x^power e^(−x/2), normalised.
#[derive(Clone, Copy)]
struct Density {
    power: f64,
    log_constant: f64,
}

impl Density {
    fn at(self, x: f64) -> f64 {
        if x > 0.0 { (self.log_constant + self.power * x.ln() - x / 2.0).exp() } else { 0.0 }
    }

    /// The rate of an exponential that stays above the density from `start` on.
    fn tail_rate(self, start: f64) -> f64 {
        0.5 - self.power.max(0.0) / start
    }

    /// A bound on how far the density strays from its chord across a strip, relative to its top:
    /// width²/8 times the greatest |f″/f|. Most slow draws are settled by the chord alone.
    fn bend(self, inner: f64, width: f64) -> f64 {
        let (left, right) =
            if width > 0.0 { (inner, inner + width) } else { (inner + width, inner) };
        if left <= f64::MIN_POSITIVE {
            return f64::INFINITY;
        }
        let [at_left, at_right] = [self.power / left - 0.5, self.power / right - 0.5];
        (at_left * at_left + at_right * at_right + self.power.abs() / (left * left)) * width * width
            / 8.0
    }

    fn cover(self, area: f64) -> Vec<Piece> {
        let mut pieces = Vec::with_capacity(SLOTS);
        let peak = if self.power < 0.0 {
            let shape = self.power + 1.0;
            let end = (area * shape / self.log_constant.exp()).powf(shape.recip());
            pieces.push(Piece::Pole { end });
            end
        } else {
            (2.0 * self.power).max(f64::MIN_POSITIVE)
        };
        let mut lay_strips = |sign: f64, is_done: &dyn Fn(f64, f64) -> bool| {
            let (mut inner, mut top) = (peak, self.at(peak));
            while !is_done(inner, top) {
                let width = sign * area / top;
                let floor = self.at(inner + width);
                pieces.push(Piece::Strip { inner, width, top, floor });
                (inner, top) = (inner + width, floor);
            }
            inner
        };
        if self.power > 0.0 {
            // Strips widen as the density falls, so the last one reaches past 0.
            lay_strips(-1.0, &|_, top| top == 0.0);
        }
        let start = lay_strips(1.0, &|inner, top| top <= area * self.tail_rate(inner));
        pieces.push(Piece::Tail { start });
        pieces
    }
}

impl ChiSquaredTable {
    /// # Panics
    /// Unless `degrees` is from 1 to 10,000. A lab checks its knobs first.
    pub fn new(degrees: f64) -> Self {
        assert!((1.0..=1e4).contains(&degrees), "no χ² table for {degrees} degrees of freedom");
        Self { degrees, table: OnceCell::new() }
    }

    pub fn fill(&self, draws: &mut [f64], rng: &mut Stream) {
        self.table.get_or_init(|| Table::new(self.degrees)).fill(draws, rng);
    }
}

impl Table {
    fn new(degrees: f64) -> Self {
        let shape = degrees / 2.0;
        let log_constant = -shape * 2f64.ln() - libm::lgamma(shape);
        let density = Density { power: shape - 1.0, log_constant };

        let mut area = 1.006 / SLOTS as f64;
        let mut pieces = density.cover(area);
        while pieces.len() > SLOTS {
            area *= 1.002;
            pieces = density.cover(area);
        }
        let mut shortcuts = Box::new([Shortcut::default(); SLOTS]);
        for (shortcut, piece) in shortcuts.iter_mut().zip(&pieces) {
            if let Piece::Strip { inner, width, top, floor } = *piece {
                let limit = (floor / top * PLACES).floor();
                let step = width / limit.max(1.0);
                *shortcut = Shortcut { limit: limit as i64, origin: inner, step };
            }
        }
        Self { density, shortcuts, pieces, area }
    }

    fn fill(&self, draws: &mut [f64], rng: &mut Stream) {
        let mut rest = draws;
        while let Some((index, slot)) = self.fill_until_miss(rest, rng) {
            rest[index] = self.recover(slot, rng);
            rest = &mut rest[index + 1..];
        }
    }

    /// Returns the index and slot of the first draw that misses its shortcut. The loop makes no
    /// call, so V8 keeps the stream in registers, which is worth a third of the time.
    #[inline(never)]
    fn fill_until_miss(&self, draws: &mut [f64], rng: &mut Stream) -> Option<(usize, usize)> {
        let (mut local, mut miss) = (rng.clone(), None);
        for (index, draw) in draws.iter_mut().enumerate() {
            match self.shortcut(local.next_u64()) {
                (_, value, false) => *draw = value,
                (slot, _, true) => {
                    miss = Some((index, slot));
                    break;
                }
            }
        }
        *rng = local;
        miss
    }

    /// The slot that a word picks, its draw, and whether that draw must be thrown away.
    #[inline(always)]
    fn shortcut(&self, word: u64) -> (usize, f64, bool) {
        let (slot, place) = (word as usize % SLOTS, (word >> SLOT_BITS) as i64);
        let Shortcut { limit, origin, step } = self.shortcuts[slot];
        (slot, origin + place as f64 * step, place >= limit)
    }

    #[cold]
    fn recover(&self, mut slot: usize, rng: &mut Stream) -> f64 {
        loop {
            if let Some(draw) = self.try_slowly(slot, rng) {
                return draw;
            }
            match self.shortcut(rng.next_u64()) {
                (_, draw, false) => return draw,
                (next, _, true) => slot = next,
            }
        }
    }

    /// Throws a point into the part of a piece that its shortcut leaves out.
    fn try_slowly(&self, slot: usize, rng: &mut Stream) -> Option<f64> {
        let density = self.density;
        let (x, height) = match *self.pieces.get(slot)? {
            Piece::Strip { inner, width, top, floor } => {
                let (along, height) = (uniform(rng), floor + (top - floor) * uniform(rng));
                let (x, chord) = (inner + width * along, top + (floor - top) * along);
                if (height - chord).abs() > top * density.bend(inner, width) {
                    return (height < chord).then_some(x);
                }
                (x, height)
            }
            Piece::Pole { end } => {
                let x = end * uniform(rng).powf((density.power + 1.0).recip());
                return (exponential(rng) > x / 2.0).then_some(x);
            }
            Piece::Tail { start } => {
                let (rate, excess) = (density.tail_rate(start), exponential(rng));
                (start + excess / rate, self.area * rate * (-excess).exp() * uniform(rng))
            }
        };
        (height < density.at(x)).then_some(x)
    }
}

#[cfg(test)]
mod tests {
    use super::{super::goodness::*, *};
    use crate::random::stream;

    /// ν + p for ν from 0.5 to 100 and p from 1 to 10, with both sides of the pole's onset.
    const DEGREES: [f64; 14] =
        [1.0, 1.5, 1.8, 1.999, 2.0, 2.001, 2.5, 3.0, 5.0, 10.0, 31.7, 101.0, 110.0, 1e4];

    #[test]
    fn a_million_draws_follow_the_cdf_tails_included() {
        let mut draws = vec![0.0; 1_000_000];
        for (degrees, mut rng) in DEGREES.into_iter().zip(crate::random::streams(1, "test")) {
            ChiSquaredTable::new(degrees).fill(&mut draws, &mut rng);
            let mut values = draws.iter().map(|&draw| chi_squared_cdf(degrees, draw));
            let fit = check_uniform(draws.len(), || values.next().unwrap());
            assert_eq!(fit, Ok(()), "at {degrees} degrees of freedom");
        }
    }

    /// The slow path is too rare for the test above to see a small fault in it.
    #[test]
    fn every_piece_yields_the_mass_that_it_covers() {
        const TRIES: usize = 1_000;
        let mut rng = stream(2, "test", 0);
        for degrees in DEGREES {
            let table = Table::new(degrees);
            let cdf = |x| chi_squared_cdf(degrees, x);
            let (mut covered, mut misfit, mut variance) = (0.0, 0.0, 0.0);
            for (slot, piece) in table.pieces.iter().enumerate() {
                let mass = match *piece {
                    Piece::Strip { inner, width, .. } => (cdf(inner + width) - cdf(inner)).abs(),
                    Piece::Pole { end } => cdf(end),
                    Piece::Tail { start } => 1.0 - cdf(start),
                };
                covered += mass;
                let at_once = table.shortcuts[slot].limit as f64 / PLACES;
                let expected = ((mass / table.area - at_once) / (1.0 - at_once)).clamp(0.0, 1.0);
                let hits = (0..TRIES).filter_map(|_| table.try_slowly(slot, &mut rng)).count();
                let error = hits as f64 - expected * TRIES as f64;
                let spread = expected * (1.0 - expected) * TRIES as f64;
                assert!(error.abs() < 5.5 * spread.sqrt() + 3.0, "{degrees}, slot {slot}");
                (misfit, variance) = (misfit + error, variance + spread);
            }
            assert!((covered - 1.0).abs() < 1e-9, "{degrees}: the pieces cover {covered}");
            assert!(misfit.abs() < 4.5 * f64::sqrt(variance), "{degrees}");
        }
    }

    #[test]
    fn the_density_keeps_within_its_bound_of_every_chord() {
        for table in DEGREES.map(Table::new) {
            for piece in &table.pieces {
                let Piece::Strip { inner, width, top, floor } = *piece else { continue };
                for along in [0.1, 0.5, 0.9] {
                    let gap =
                        table.density.at(inner + width * along) - (top + (floor - top) * along);
                    assert!(gap.abs() <= top * (table.density.bend(inner, width) + 1e-10));
                }
            }
        }
    }

    #[test]
    fn the_shortcut_serves_nearly_every_draw_at_every_slider_position() {
        for tenths in 15..=1100 {
            let table = Table::new(f64::from(tenths) / 10.0);
            let served: f64 = table.shortcuts.iter().map(|slot| slot.limit as f64 / PLACES).sum();
            assert!(served / SLOTS as f64 > 0.98, "{tenths}: {served}");
        }
    }
}
