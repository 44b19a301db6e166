//! Guesses at a misspelt word.

/// The candidate that `word` most likely stands for: the same in another case, or a slip or two away.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Comparing is quadratic in the length, and nobody mistypes a longer name by hand.
    const LONGEST: usize = 64;
    if word.len() > LONGEST {
        return None;
    }
    let lower = word.to_ascii_lowercase();
    let allowed = (word.len() + 1) / 3;
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_ascii_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed.min(3))
        .min_by_key(|(distance, candidate)| (*distance, strsim::osa_distance(word, candidate)))
        .map(|(_, candidate)| candidate)
}

/// The hint that offers the [`closest`] candidate.
pub fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    closest(word, candidates).map(|guess| format!("did you mean `{guess}`?"))
}
