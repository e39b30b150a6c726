//! A saved file as the fragment of a link: deflated, then in URL-safe Base64.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

pub const PREFIX: &str = "#work=";
/// Longer addresses are cut by mail and chat programs.
const LONGEST_FRAGMENT: usize = 32_000;
const LARGEST_WORK: usize = 1 << 20;

pub fn pack(json: &str) -> Result<String, &'static str> {
    const TOO_LARGE: &str = "this work is too large for a link; save it as a .reknit file and send that";
    if json.len() > LARGEST_WORK {
        return Err(TOO_LARGE);
    }
    let packed = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(json.as_bytes(), 9));
    if packed.len() > LONGEST_FRAGMENT { Err(TOO_LARGE) } else { Ok(format!("{PREFIX}{packed}")) }
}

pub fn unpack(fragment: &str) -> Result<String, &'static str> {
    const DAMAGED: &str = "the link is damaged or cut short; ask for it again, or for the .reknit file";
    const TOO_LARGE: &str = "the link holds more than the limit of 1 MiB; ask for the .reknit file instead";
    let packed = fragment.strip_prefix(PREFIX).ok_or(DAMAGED)?;
    let packed = URL_SAFE_NO_PAD.decode(packed).map_err(|_| DAMAGED)?;
    let bytes = decompress_to_vec_zlib_with_limit(&packed, LARGEST_WORK)
        .map_err(|error| if error.status == TINFLStatus::HasMoreOutput { TOO_LARGE } else { DAMAGED })?;
    String::from_utf8(bytes).map_err(|_| DAMAGED)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_gives_back_its_text_unless_it_is_cut() {
        let link = pack("{\"source\": \"knit + f1 3 ; é\"}").unwrap();
        assert_eq!(unpack(&link).unwrap(), "{\"source\": \"knit + f1 3 ; é\"}");
        for length in 0..link.len() {
            assert!(unpack(&link[..length]).unwrap_err().contains("damaged"), "{length}");
        }
    }

    #[test]
    fn neither_end_takes_more_than_the_limit() {
        let large = "a".repeat(LARGEST_WORK + 1);
        assert!(pack(&large).unwrap_err().contains("too large"));
        let packed = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(large.as_bytes(), 1));
        assert!(unpack(&format!("{PREFIX}{packed}")).unwrap_err().contains("limit"));
    }
}
