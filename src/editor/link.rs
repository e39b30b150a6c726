//! A saved file as the fragment of a link, in URL-safe Base64. The browser deflates and inflates it.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

pub const PREFIX: &str = "#work=";
pub const DAMAGED: &str = "the link is damaged or cut short; ask for it again, or for the .reknit file";
const TOO_LARGE: &str = "this work is too large for a link; send it as a .reknit file instead";
/// Longer addresses are cut by mail and chat programs. Deflate packs about 1,000 to 1 at most, so this also
/// bounds what is inflated before [`check_size`] sees it.
const LONGEST_FRAGMENT: usize = 32_000;
const LARGEST_WORK: usize = 1 << 20;

/// Of the work before it is deflated, and after it is inflated.
pub fn check_size(bytes: usize) -> Result<(), &'static str> {
    if bytes > LARGEST_WORK { Err(TOO_LARGE) } else { Ok(()) }
}

pub fn to_fragment(deflated: &[u8]) -> Result<String, &'static str> {
    let fragment = format!("{PREFIX}{}", URL_SAFE_NO_PAD.encode(deflated));
    if fragment.len() > LONGEST_FRAGMENT { Err(TOO_LARGE) } else { Ok(fragment) }
}

pub fn from_fragment(fragment: &str) -> Result<Vec<u8>, &'static str> {
    if fragment.len() > LONGEST_FRAGMENT {
        return Err(TOO_LARGE);
    }
    URL_SAFE_NO_PAD.decode(fragment.strip_prefix(PREFIX).ok_or(DAMAGED)?).map_err(|_| DAMAGED)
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
    fn neither_end_takes_more_than_the_limit() {
        assert_eq!(to_fragment(&[0; LONGEST_FRAGMENT]), Err(TOO_LARGE));
        assert_eq!(from_fragment(&format!("{PREFIX}{}", "A".repeat(LONGEST_FRAGMENT))), Err(TOO_LARGE));
    }
}
