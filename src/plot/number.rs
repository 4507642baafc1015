//! Numbers as a reader wants them: a true minus sign, no noise digits, and never "NaN".

const NOT_A_NUMBER: &str = "–";

/// `value` with exactly `decimals` places.
pub fn fixed(value: f64, decimals: usize) -> String {
    if !value.is_finite() {
        return NOT_A_NUMBER.into();
    }
    let digits = format!("{:.decimals$}", value.abs());
    let is_zero = digits.bytes().all(|byte| matches!(byte, b'0' | b'.'));
    if value < 0.0 && !is_zero { format!("−{digits}") } else { digits }
}

/// `value` to about `digits` significant digits.
pub fn significant(value: f64, digits: i32) -> String {
    to_precision(value, value.abs() * 10f64.powi(1 - digits))
}

/// `value` down to the leading decimal place of `precision`.
pub fn to_precision(value: f64, precision: f64) -> String {
    if value == 0.0 || !value.is_finite() || !(precision > 0.0 && precision.is_finite()) {
        return fixed(value, 0);
    }
    let place = leading_place(precision);
    let magnitude = leading_place(value.abs());
    if (place < -6 && magnitude < -3) || (place > 3 && magnitude > 6) {
        let decimals = (magnitude - place).clamp(0, 15) as usize;
        return format!("{value:.decimals$e}").replace('-', "−");
    }
    let unit = 10f64.powi(place.max(0));
    fixed(
        if place > 0 { (value / unit).round() * unit } else { value },
        (-place).clamp(0, 15) as usize,
    )
}

fn leading_place(positive: f64) -> i32 {
    (positive.log10() + 1e-9).floor() as i32
}

/// The shortest text that reads back as `value`, in ASCII: for links, files and input boxes.
pub fn exact(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        1e-5..1e15 => format!("{value}"),
        _ => format!("{value:e}"),
    }
}

/// [`exact`], with R's names for what is not finite.
pub fn for_r(value: f64) -> String {
    match value {
        f64::INFINITY => "Inf".into(),
        f64::NEG_INFINITY => "-Inf".into(),
        _ if value.is_nan() => "NA".into(),
        _ => exact(value),
    }
}

/// [`exact`], for running text.
pub fn plain(value: f64) -> String {
    exact(value).replace('-', "−")
}

/// A whole number with thousands marks.
pub fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A rate or a count in few characters: 950, 12k, 1.3M.
pub fn compact(value: f64) -> String {
    match value {
        999_500.0.. => format!("{}M", significant(value / 1e6, 2)),
        999.5.. => format!("{}k", significant(value / 1e3, 2)),
        _ => significant(value, 2),
    }
}

/// "A, B and C".
pub fn listed(names: &[&str]) -> String {
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// An index in subscript digits.
pub fn subscript(index: usize) -> String {
    let lowered = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    index.to_string().chars().filter_map(lowered).collect()
}

/// A finite number as people type it.
pub fn parse(text: &str) -> Option<f64> {
    text.trim().replace('−', "-").parse().ok().filter(|value: &f64| value.is_finite())
}

/// `value` to the leading decimal place of `precision`, so that a link that holds it stays short.
pub fn rounded(value: f64, precision: f64) -> f64 {
    parse(&to_precision(value, precision)).unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_for_reading() {
        assert_eq!(fixed(-0.004, 2), "0.00");
        assert_eq!(fixed(-1.256, 2), "−1.26");
        assert_eq!(significant(1607.0, 2), "1600");
        assert_eq!(significant(0.012345, 3), "0.0123");
        assert_eq!(significant(-2.5e-9, 2), "−2.5e−9");
        assert_eq!(significant(6.7e118, 2), "6.7e118");
        assert_eq!(to_precision(1e9 + 0.25, 0.05), "1000000000.25");
        assert_eq!(grouped(1_234_567), "1,234,567");
        assert_eq!([compact(950.0), compact(12_300.0), compact(1.26e6)], ["950", "12k", "1.3M"]);
    }

    #[test]
    fn never_prints_nan() {
        for value in [f64::NAN, f64::INFINITY] {
            assert_eq!([fixed(value, 2), significant(value, 3)], [NOT_A_NUMBER; 2]);
        }
    }

    #[test]
    fn exact_text_reads_back() {
        for value in [0.1, -3.0, 1e-300, 0.0001, 1.0 / 3.0, 2e20] {
            assert_eq!(parse(&exact(value)), Some(value));
            assert_eq!(parse(&plain(value)), Some(value));
        }
        assert_eq!([parse("NaN"), parse("inf"), parse("")], [None; 3]);
    }
}
