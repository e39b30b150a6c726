//! The glossary, and where its words are in a lesson's text.

use std::sync::LazyLock;

#[derive(Debug, PartialEq)]
pub struct Term {
    /// The first is the heading.
    pub spellings: Vec<&'static str>,
    pub meaning: &'static str,
    /// The name of the lesson that explains it.
    pub lesson: &'static str,
}

/// In the order that the lessons explain them.
pub static GLOSSARY: LazyLock<Vec<Term>> = LazyLock::new(|| {
    let (mut terms, mut lesson) = (Vec::new(), "");
    for line in include_str!("../../../assets/glossary.txt").lines().filter(|line| !line.starts_with('#')) {
        if let Some(name) = line.strip_prefix('[') {
            lesson = name.trim_end_matches(']');
        } else if let Some((spellings, meaning)) = line.split_once(": ") {
            terms.push(Term { spellings: spellings.split('|').collect(), meaning, lesson });
        }
    }
    terms
});

/// A stretch of a paragraph that is set in one way.
#[derive(Clone, Debug, PartialEq)]
pub struct Phrase {
    pub text: String,
    pub is_code: bool,
    /// Its index in [`GLOSSARY`].
    pub term: Option<usize>,
}

/// Each paragraph's phrases, with the first use of each term marked.
pub fn phrases(paragraphs: &[String]) -> Vec<Vec<Phrase>> {
    let mut is_marked = vec![false; GLOSSARY.len()];
    let mut of_paragraph = |paragraph: &String| {
        let is_paired = paragraph.matches('`').count().is_multiple_of(2);
        let mut found = Vec::new();
        for (part, is_code) in
            paragraph.split(|c| c == '`' && is_paired).zip([false, true].into_iter().cycle())
        {
            let phrase = |text: &str, term| Phrase { text: text.to_owned(), is_code, term };
            let mut done = 0;
            // A whole instruction in code stays in one piece.
            for start in word_starts(part).filter(|_| !is_code || !part.contains(' ')) {
                if let Some((term, length)) = term_at(&part[start..]).filter(|_| start >= done)
                    && !std::mem::replace(&mut is_marked[term], true)
                {
                    found.extend([
                        phrase(&part[done..start], None),
                        phrase(&part[start..][..length], Some(term)),
                    ]);
                    done = start + length;
                }
            }
            found.push(phrase(&part[done..], None));
        }
        found.retain(|phrase| !phrase.text.is_empty());
        found
    };
    paragraphs.iter().map(&mut of_paragraph).collect()
}

fn word_starts(text: &str) -> impl Iterator<Item = usize> {
    text.char_indices().map(|(at, _)| at).filter(|&at| !text[..at].ends_with(char::is_alphanumeric))
}

/// The term that the text starts with, and its length. One that is spelled with a capital is a name, and needs it.
fn term_at(text: &str) -> Option<(usize, usize)> {
    let starts_with = |spelling: &str| {
        text.split_at_checked(spelling.len()).is_some_and(|(start, rest)| {
            let is_name = spelling.starts_with(char::is_uppercase);
            (if is_name { start == spelling } else { start.eq_ignore_ascii_case(spelling) })
                && !rest.starts_with(char::is_alphanumeric)
        })
    };
    GLOSSARY.iter().enumerate().find_map(|(index, term)| {
        Some((index, term.spellings.iter().find(|spelling| starts_with(spelling))?.len()))
    })
}
