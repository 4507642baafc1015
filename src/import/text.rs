//! Bytes to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text with plain line ends, and a note if its encoding was a guess.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<String>), String> {
    super::foreign::check_bytes(bytes)?;
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if is_damaged || text.contains('\0') {
        return Err("this is not text, or is damaged. Save it as CSV or .xlsx".into());
    }
    let mut text = text.trim_end_matches('\u{1a}').replace("\r\r\n", "\n").replace("\r\n", "\n");
    if text.contains(['\r', '\u{feff}', '\u{200b}']) {
        text = text.replace('\r', "\n").replace(['\u{feff}', '\u{200b}'], "");
    }
    Ok((text, (encoding == WINDOWS_1252).then(|| "Not UTF-8, so read as Windows-1252.".into())))
}

/// Digits in UTF-16 have a zero for every other byte.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(400)];
    let is_mostly_zero = |parity| {
        4 * start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() > start.len()
    };
    match (is_mostly_zero(1), is_mostly_zero(0)) {
        (true, _) => UTF_16LE,
        (_, true) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
