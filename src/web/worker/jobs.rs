//! Everything that a sampler's worker can be asked to do.

use super::{Job, Kind};
use crate::{
    diagnostics::convergence::Convergence,
    engine::{Refusal, analysis::Findings, contours::Contours},
    experiment::{Posterior, Trial, outline::Outline},
    export::code::Code,
    figures::thumbnail::Thumbnail,
    inference::{
        checks,
        comparison::{Comparison, Contender},
        digest::Packed,
        overview::{Overview, Sheet},
        subject::Batch,
    },
    lessons::task::Attempt,
    math::marginal::Marginal,
    plot::figure::Figure,
    report::quantity::Report,
    run::{
        analysis::Show,
        chains::{Checkpoint, Segment},
        cloud::{Cloud, CloudRequest},
        crowd::{CrowdRequest, Stretch},
        exact::{Exact, Target},
        fit::{Bands, Fitting},
        merit::Merit,
        pooling::Pooling,
        profile::Profile,
        replay::{Moves, Replay},
        snapshot::{Snapshot, Snapshots},
        sweep::{Cell, Outcome},
        tryout::{Slowest, Tryout},
    },
};
use serde::{Deserialize, Serialize};
use std::{ops::Range, time::Duration};
use web_time::Instant;

/// How long a worker samples before it reports back, and can be given something newer.
const BATCH: Duration = Duration::from_millis(50);

/// Those that the page's own module can do, so that a lab need not wait for the second.
pub const FIRST_KINDS: &[Kind] = &[
    Kind::of::<Advance>(),
    Kind::of::<Describe>(),
    Kind::of::<Glance>(),
    Kind::of::<CrowdRequest>(),
    Kind::of::<Target>(),
    Kind::of::<FindContours>(),
    Kind::of::<Diagnose>(),
    Kind::of::<Time>(),
    Kind::of::<Replay>(),
    Kind::of::<Snapshot>(),
];

pub const LATER_KINDS: &[Kind] = &[
    Kind::of::<Show>(),
    Kind::of::<Audition>(),
    Kind::of::<Tryout>(),
    Kind::of::<Batch>(),
    Kind::of::<Overview>(),
    Kind::of::<Check>(),
    Kind::of::<Contender>(),
    Kind::of::<Compare>(),
    Kind::of::<Grow>(),
    Kind::of::<CloudRequest>(),
    Kind::of::<Fitting>(),
    Kind::of::<Pooling>(),
    Kind::of::<Cell>(),
    Kind::of::<Thumbnail>(),
    Kind::of::<Attempt>(),
    Kind::of::<Code>(),
];

/// One batch. Given several chains, it takes them in turn for as long as the batch lasts, so
/// that a short run costs a single message.
#[derive(Serialize, Deserialize)]
pub struct Advance {
    pub trial: Trial,
    pub chains: Range<usize>,
    pub from: Option<Checkpoint>,
}

impl Job for Advance {
    type Output = Vec<Segment>;

    fn work(self) -> Result<Vec<Segment>, Refusal> {
        let (sampler, began) = (self.trial.build()?, Instant::now());
        let advance = |index| {
            let left = BATCH
                .checked_sub(began.elapsed())
                .or((index == self.chains.start).then_some(BATCH))?;
            Some(self.trial.advance(sampler.as_ref(), index, self.from.as_ref(), left))
        };
        Ok(self.chains.clone().map_while(advance).collect())
    }
}

#[derive(Serialize, Deserialize)]
pub struct Describe(pub Posterior);

impl Job for Describe {
    type Output = Outline;

    fn work(self) -> Result<Outline, Refusal> {
        self.0.outline()
    }
}

#[derive(Serialize, Deserialize)]
pub struct Glance {
    pub trial: Trial,
    pub quantity: String,
    pub plane: usize,
}

impl Job for Glance {
    type Output = Profile;

    fn work(self) -> Result<Profile, Refusal> {
        self.trial.profile(&self.quantity, self.plane)
    }
}

impl Job for CrowdRequest {
    type Output = Stretch;

    fn work(self) -> Result<Stretch, Refusal> {
        self.advance()
    }
}

impl Job for Target {
    type Output = Exact;

    fn work(self) -> Result<Exact, Refusal> {
        Exact::of(&self)
    }
}

#[derive(Serialize, Deserialize)]
pub struct FindContours {
    pub posterior: Posterior,
    pub plane: usize,
    pub is_hasty: bool,
}

impl Job for FindContours {
    type Output = Contours;

    fn work(self) -> Result<Contours, Refusal> {
        let Self { posterior, plane, is_hasty } = self;
        if is_hasty { posterior.first_contours(plane) } else { posterior.contours(plane) }
    }
}

/// One quantity's draws, on their way to a worker.
#[derive(Serialize, Deserialize)]
pub struct Draws(#[serde(with = "crate::data::bulk")] Vec<Vec<f64>>);

impl Draws {
    pub fn copied(chains: Vec<&[f64]>) -> Self {
        Self(chains.into_iter().map(<[f64]>::to_vec).collect())
    }

    fn chains(&self) -> Vec<&[f64]> {
        self.0.iter().map(Vec::as_slice).collect()
    }
}

#[derive(Serialize, Deserialize)]
pub struct Diagnose {
    pub draws: Draws,
    pub exact: Option<Marginal>,
}

impl Job for Diagnose {
    type Output = Report;

    fn work(self) -> Result<Report, Refusal> {
        Ok(Report::of(&self.draws.chains(), self.exact.as_ref()))
    }
}

#[derive(Serialize, Deserialize)]
pub struct Grow {
    pub draws: Draws,
    pub warmup: usize,
}

impl Job for Grow {
    type Output = Convergence;

    fn work(self) -> Result<Convergence, Refusal> {
        Ok(Convergence::of(&self.draws.chains(), self.warmup))
    }
}

/// One timing of a sampler. A default run is over too soon for a browser's coarse clock.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Time(pub Trial, pub Option<Checkpoint>);

impl Job for Time {
    type Output = Option<f64>;

    fn work(self) -> Result<Option<f64>, Refusal> {
        Ok(self.0.speed(self.0.build()?.as_ref(), self.1.as_ref(), Duration::from_millis(8)))
    }
}

impl Job for Replay {
    type Output = Moves;

    fn work(self) -> Result<Moves, Refusal> {
        self.moves()
    }
}

impl Job for CloudRequest {
    type Output = Cloud;

    fn work(self) -> Result<Cloud, Refusal> {
        self.follow()
    }
}

impl Job for Fitting {
    type Output = Bands;

    fn work(self) -> Result<Bands, Refusal> {
        self.bands()
    }
}

impl Job for Pooling {
    type Output = Vec<Option<f64>>;

    fn work(self) -> Result<Vec<Option<f64>>, Refusal> {
        self.shares()
    }
}

impl Job for Cell {
    type Output = Outcome;

    fn work(self) -> Result<Outcome, Refusal> {
        Ok(self.measure())
    }
}

impl Job for Show {
    type Output = Findings;

    fn work(self) -> Result<Findings, Refusal> {
        self.findings()
    }
}

impl Job for Snapshot {
    type Output = Snapshots;

    fn work(self) -> Result<Snapshots, Refusal> {
        self.take()
    }
}

impl Job for Thumbnail {
    type Output = Figure;

    fn work(self) -> Result<Figure, Refusal> {
        self.draw()
    }
}

impl Job for Attempt {
    type Output = ();

    fn work(self) -> Result<(), Refusal> {
        Ok(self.check()?)
    }
}

impl Job for Code {
    type Output = String;

    fn work(self) -> Result<String, Refusal> {
        self.write()
    }
}

#[derive(Serialize, Deserialize)]
pub struct Audition(pub Trial);

impl Job for Audition {
    type Output = Merit;

    fn work(self) -> Result<Merit, Refusal> {
        let Self(trial) = self;
        Ok(trial.merit())
    }
}

impl Job for Tryout {
    type Output = Slowest;

    fn work(self) -> Result<Slowest, Refusal> {
        self.slowest()
    }
}

impl Job for Batch {
    type Output = Packed;

    fn work(self) -> Result<Packed, Refusal> {
        Ok(self.digest())
    }
}

impl Job for Overview {
    type Output = Sheet;

    fn work(self) -> Result<Sheet, Refusal> {
        self.sheet()
    }
}

#[derive(Serialize, Deserialize)]
pub struct Check(pub Trial);

impl Job for Check {
    type Output = Findings;

    fn work(self) -> Result<Findings, Refusal> {
        let Self(trial) = self;
        checks::panels(&trial).map(Findings::from)
    }
}

impl Job for Contender {
    type Output = Packed;

    fn work(self) -> Result<Packed, Refusal> {
        Ok(Packed::of(&self.fit()?))
    }
}

/// With each model's name, and what its [`Contender`] gave.
#[derive(Serialize, Deserialize)]
pub struct Compare(pub Vec<(String, Packed)>);

impl Job for Compare {
    type Output = Findings;

    fn work(self) -> Result<Findings, Refusal> {
        let Self(models) = self;
        Ok(Comparison::of_packed(&models)?.panels().into())
    }
}
