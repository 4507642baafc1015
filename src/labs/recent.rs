//! The labs that this thread made last. Every job names its lab by its origin, and making one may
//! take seconds. This only saves time: a lab that is not here is made again.

use crate::engine::{Lab, Origin};
use std::{cell::RefCell, sync::Arc};

/// Each may hold a large model.
const MOST_KEPT: usize = 2;

thread_local! {
    static RECENT: RefCell<Vec<Arc<Lab>>> = RefCell::default();
}

pub(super) fn find_or_make(
    origin: &Origin,
    make: fn(&Origin) -> Result<Arc<Lab>, String>,
) -> Result<Arc<Lab>, String> {
    let found = RECENT.with_borrow(|labs| labs.iter().find(|lab| lab.origin == *origin).cloned());
    let lab = match found {
        Some(lab) => lab,
        None => make(origin)?,
    };
    keep(&lab);
    Ok(lab)
}

/// For a lab that jobs are about to ask for.
pub fn keep(lab: &Arc<Lab>) {
    RECENT.with_borrow_mut(|labs| {
        labs.retain(|other| other != lab);
        labs.insert(0, lab.clone());
        labs.truncate(MOST_KEPT);
    });
}
