//! The one place where bytes become text, however the file was saved.

use crate::diagnostic::{Diagnostic, Span};
use nom::Parser;
use nom::combinator::all_consuming;
use nom::number::complete::recognize_float;
use std::borrow::Cow;

pub const MAX_FILE_BYTES: usize = 256 << 20;

/// Windows-1252 where it differs from Latin-1: the bytes 0x80 to 0x9F.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// A number such as `2`, `-0.25` or `1e3`, but not `inf` or `nan`.
pub fn decimal(text: &str) -> Option<f64> {
    all_consuming(recognize_float::<_, ()>).parse(text).ok()?.1.parse().ok()
}

#[derive(Debug)]
pub struct Decoded {
    /// With `\n` line ends and no byte-order mark.
    pub text: String,
    /// Set when the encoding had to be guessed.
    pub warning: Option<Diagnostic>,
}

/// Whether a stricter program reads these bytes as [`decode`] does.
#[cfg(not(target_arch = "wasm32"))]
pub fn is_plain(bytes: &[u8]) -> bool {
    let has_lone_return = bytes.windows(2).any(|pair| pair[0] == b'\r' && pair[1] != b'\n');
    !has_lone_return
        && bytes.first().is_none_or(u8::is_ascii)
        && !bytes.contains(&0)
        && !bytes.contains(&0x1a)
}

/// Reads UTF-8, UTF-16 or UTF-32; any other byte is taken for Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Decoded, Diagnostic> {
    check_size(bytes.len())?;
    let mut warning = None;
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8_or_legacy(bytes, &mut warning),
    };
    let text = match normalize(&text) {
        Cow::Borrowed(clean) if clean.len() == text.len() => text,
        changed => changed.into_owned(),
    };
    match text.find('\0') {
        Some(at) => Err(Diagnostic::error(
            "not-text",
            Span::line(last_line(&text[..at])),
            "this is not a text file",
            "Open the knitout or the pattern itself, not a picture, an archive or a machine's own file.",
        )),
        None => Ok(Decoded { text, warning }),
    }
}

pub fn check_size(bytes: usize) -> Result<(), Diagnostic> {
    if bytes <= MAX_FILE_BYTES {
        return Ok(());
    }
    let message = format!("the file is larger than the limit of {} MB", MAX_FILE_BYTES >> 20);
    Err(Diagnostic::error("limit", Span::line(1), message, "Split it into several pieces."))
}

/// Drops byte-order marks and end-of-file padding, and ends every line with `\n`.
pub fn normalize(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if !text.contains('\r') && !text.contains('\u{feff}') {
        return Cow::Borrowed(text);
    }
    // A CRLF file that went through a second text-mode write ends its lines with two CRs.
    Cow::Owned(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', ""))
}

/// The ASCII character that a word processor or an East Asian keyboard meant.
pub fn plain_char(c: char) -> char {
    match c {
        '\u{2212}' | '\u{2010}'..='\u{2015}' => '-',
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        '\u{200b}' | '\u{2060}' | '\u{feff}' => ' ',
        _ if c.is_whitespace() && c != '\n' => ' ',
        _ => c,
    }
}

fn last_line(text: &str) -> u32 {
    normalize(text).matches('\n').count() as u32 + 1
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().map(|pair| unit(*pair));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter().map(|quad| unit(*quad));
    units.map(|c| char::from_u32(c).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf8_or_legacy(bytes: &[u8], warning: &mut Option<Diagnostic>) -> String {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return text.to_owned();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            warning.get_or_insert_with(|| {
                Diagnostic::warning(
                    "encoding",
                    Span::line(last_line(&text)),
                    "this line is not UTF-8, so it was read as Windows-1252",
                    "If accented letters look wrong, save the file as UTF-8.",
                )
            });
            text.push(WINDOWS_1252.chars().nth(usize::from(byte & 0x7f)).unwrap_or(char::from(byte)));
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "in 1 ;café €\nout 1\n";

    #[test]
    fn every_encoding_and_line_end_reads_alike() {
        let units = |text: &str| text.encode_utf16().collect::<Vec<_>>();
        let marked = format!("\u{feff}{CLEAN}");
        let files: [Vec<u8>; 9] = [
            marked.clone().into_bytes(),
            CLEAN.replace('\n', "\r\n").into_bytes(),
            CLEAN.replace('\n', "\r").into_bytes(),
            format!("{CLEAN}\u{1a}").into_bytes(),
            units(&marked).iter().flat_map(|u| u.to_le_bytes()).collect(),
            units(&marked).iter().flat_map(|u| u.to_be_bytes()).collect(),
            units(CLEAN).iter().flat_map(|u| u.to_le_bytes()).collect(),
            units(CLEAN).iter().flat_map(|u| u.to_be_bytes()).collect(),
            marked.chars().flat_map(|c| (c as u32).to_le_bytes()).collect(),
        ];
        for file in files {
            let decoded = decode(&file).unwrap();
            assert_eq!((decoded.text.as_str(), decoded.warning), (CLEAN, None));
        }
    }

    #[test]
    fn a_legacy_code_page_is_read_with_a_warning() {
        let decoded = decode(b"\nin 1 ;caf\xe9 \x80\n").unwrap();
        assert_eq!(decoded.text, "\nin 1 ;café €\n");
        assert_eq!(decoded.warning.unwrap().span.line, 2);
    }

    #[test]
    fn a_binary_file_is_refused() {
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").unwrap_err().code, "not-text");
    }
}
