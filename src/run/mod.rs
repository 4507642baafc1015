//! Running an experiment: its chains, and replays, sweeps and clouds of them.

pub mod analysis;
pub mod chains;
pub mod cloud;
mod confinement;
pub mod crowd;
pub mod exact;
pub mod fit;
pub mod merit;
pub mod pooling;
pub mod profile;
pub mod replay;
pub mod snapshot;
pub mod standing;
mod states;
pub mod sweep;
pub mod trouble;
pub mod tryout;
