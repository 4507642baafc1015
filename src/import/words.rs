//! Columns' names, as words.

/// "Std. Error", "std_error" and "StdError" all become "std error".
pub fn simplified(name: &str) -> String {
    let (mut spaced, mut was_lower) = (String::new(), false);
    for letter in name.chars() {
        if was_lower && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase());
        was_lower = letter.is_lowercase();
    }
    let words =
        spaced.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    Vec::from_iter(words).join(" ")
}

/// Words and phrases in their simplified form, parted by ", ".
#[derive(Clone, Copy)]
pub struct Words(pub &'static str);

impl Words {
    fn all(self) -> impl Iterator<Item = &'static str> {
        self.0.split(", ").filter(|phrase| !phrase.is_empty())
    }

    /// Whether the name is one of them, however it is spaced.
    pub fn has(self, name: &str) -> bool {
        let name = simplified(name).replace(' ', "");
        self.all().any(|phrase| phrase.bytes().filter(|&byte| byte != b' ').eq(name.bytes()))
    }

    /// Whether one of them is the name, or stands in it.
    pub fn occur_in(self, name: &str) -> bool {
        let padded = format!(" {} ", simplified(name));
        self.has(name) || self.all().any(|phrase| padded.contains(&format!(" {phrase} ")))
    }
}

/// Columns that number the rows of a chain.
pub const COUNTERS: Words = Words(
    "iteration, iterations, iter, it, draw, draws, sample, samples, step, index, state, gen, \
     generation, cycle, sweep, iteration number, draw id, sample id, sample number",
);
