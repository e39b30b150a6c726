//! A saved file as the fragment of a link: compressed with zlib, then in URL-safe Base64.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

pub const PREFIX: &str = "#work=";
const DAMAGED: &str = "the link is damaged or cut short; ask for it again, or for the .reknit file";
const TOO_LARGE: &str = "this work is too large for a link; send it as a .reknit file instead";
/// Longer addresses are cut by mail and chat programs.
const LONGEST_FRAGMENT: usize = 32_000;
const LARGEST_WORK: usize = 1 << 20;
const BEST_COMPRESSION: u8 = 9;

pub fn to_fragment(work: &[u8]) -> Result<String, &'static str> {
    if work.len() > LARGEST_WORK {
        return Err(TOO_LARGE);
    }
    let fragment =
        format!("{PREFIX}{}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(work, BEST_COMPRESSION)));
    if fragment.len() > LONGEST_FRAGMENT { Err(TOO_LARGE) } else { Ok(fragment) }
}

pub fn from_fragment(fragment: &str) -> Result<Vec<u8>, &'static str> {
    if fragment.len() > LONGEST_FRAGMENT {
        return Err(TOO_LARGE);
    }
    let compressed =
        URL_SAFE_NO_PAD.decode(fragment.strip_prefix(PREFIX).ok_or(DAMAGED)?).map_err(|_| DAMAGED)?;
    decompress_to_vec_zlib_with_limit(&compressed, LARGEST_WORK)
        .map_err(|error| if error.status == TINFLStatus::HasMoreOutput { TOO_LARGE } else { DAMAGED })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fragment_gives_back_its_bytes() {
        let bytes: Vec<u8> = (0..=u8::MAX).collect();
        assert_eq!(from_fragment(&to_fragment(&bytes).unwrap()), Ok(bytes));
        assert_eq!(from_fragment("#work=a b"), Err(DAMAGED));
    }

    #[test]
    fn a_link_from_another_compressor_opens() {
        assert_eq!(from_fragment("#work=eJzLzsssAQAEQAG3"), Ok(b"knit".to_vec()));
    }

    #[test]
    fn neither_end_takes_more_than_the_limit() {
        let mut rng = fastrand::Rng::with_seed(1);
        let noise: Vec<u8> = (0..LONGEST_FRAGMENT).map(|_| rng.u8(..)).collect();
        assert_eq!(to_fragment(&noise), Err(TOO_LARGE));
        let swollen = URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(&vec![0; LARGEST_WORK + 1], 1));
        assert_eq!(from_fragment(&format!("{PREFIX}{swollen}")), Err(TOO_LARGE));
        assert_eq!(from_fragment(&format!("{PREFIX}{}", "A".repeat(LONGEST_FRAGMENT))), Err(TOO_LARGE));
    }
}
