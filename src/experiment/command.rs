//! An experiment as a command line.

use super::{Data, Experiment, link::Page};

impl Experiment {
    /// The command that makes the same draws. Data too large for a link come from the `saved` file.
    pub fn command(&self, saved: &str) -> String {
        let mut words = vec!["mixwell".to_owned(), "run".into()];
        match &self.posterior.data {
            _ if !self.posterior.fits_link() => words.push(saved.into()),
            data if matches!(data, Data::Own { .. }) || !self.lab().origin.texts.is_empty() => {
                words.push(Page::new(self.clone()).link())
            }
            _ => {
                words.push(self.lab().id.to_string());
                for (key, value) in self.pairs() {
                    let is_knob = self.posterior.knobs().iter().any(|knob| knob.id == key);
                    words.extend(if is_knob {
                        ["--set".into(), format!("{key}={value}")]
                    } else {
                        [format!("--{key}"), value]
                    });
                }
            }
        }
        // A link escapes every quote, so none is left to end ours.
        let quoted =
            |word: String| if word.contains(['#', '[', '*']) { format!("'{word}'") } else { word };
        Vec::from_iter(words.into_iter().map(quoted)).join(" ")
    }
}
