//! All that the Results view shows, made on this thread, for the command and the tests.

use super::{checks, overview::Overview, subject::Subject};
use crate::{
    engine::{Refusal, analysis::Findings},
    experiment::link::Page,
    report::lead::Lead,
};

/// The verdict is in the note of the first panel.
pub fn findings(page: &Page) -> Result<Findings, Refusal> {
    let lead = Lead::of(page)?;
    let sheet = Overview::whole(&Subject::of_lead(&lead), &page.view.inquiry).sheet()?;
    let said = [format!("{}.", sheet.verdict.marked()), sheet.verdict.detail, sheet.source];
    let mut panels = sheet.panels;
    let said = said.into_iter().chain(sheet.problems).filter(|sentence| !sentence.is_empty());
    let said = Vec::from_iter(said).join(" ");
    match panels.first_mut() {
        Some(table) => table.note = said,
        None => return Err(said.into()),
    }
    panels.extend(checks::panels(&lead.run.trial)?);
    Ok(panels.into())
}
