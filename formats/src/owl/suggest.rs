//! Finds the name that a mistyped one was probably meant to be.

/// The value of the first candidate that is nearest to `wanted`, if any is near, ignoring case.
pub(super) fn nearest<'a, T>(
    wanted: &str,
    candidates: impl Iterator<Item = (&'a str, T)>,
) -> Option<T> {
    let wanted = (wanted.len() <= 200).then(|| wanted.to_lowercase())?;
    let limit = (wanted.len() / 3).clamp(1, 4);
    candidates
        .filter(|(name, _)| name.len().abs_diff(wanted.len()) <= limit)
        .map(|(name, value)| (strsim::osa_distance(&wanted, &name.to_lowercase()), value))
        .filter(|&(distance, _)| distance <= limit)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, value)| value)
}
