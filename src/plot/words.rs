//! Text for a reader: a count with its noun, and words made safe for a page or a picture.

use super::number::grouped;

/// "1 row", "1,200 rows". The noun must take an "s" in the plural.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", grouped(count as u64))
}

/// Text for XML or HTML, in an element or a double-quoted attribute.
pub fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            // XML forbids these two and most control characters, even as entities.
            '\u{fffe}' | '\u{ffff}' => safe.push(' '),
            _ if character.is_control() => safe.push(' '),
            _ => safe.push(character),
        }
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_one_is_singular() {
        let rows = [0, 1, 2, 1_200].map(|count| counted(count, "row"));
        assert_eq!(rows, ["0 rows", "1 row", "2 rows", "1,200 rows"]);
    }

    #[test]
    fn escaped_text_holds_no_markup_and_nothing_that_xml_forbids() {
        assert_eq!(escaped(r#"<a b="σ">&lt;"#), "&lt;a b=&quot;σ&quot;&gt;&amp;lt;");
        assert_eq!(escaped("a\0b\nc\u{ffff}"), "a b c ");
    }
}
