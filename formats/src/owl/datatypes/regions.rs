//! Cuts all values into numbered regions, so that each restriction is a few runs of them.

use std::collections::BTreeSet;
use std::ops::Range;

use indexmap::IndexMap;

use super::calendar;
use super::line::{Cut, Line, MANY, Side, Size};
use super::pattern::Pattern;
use super::restriction::Restriction;
use super::strings::Classes;
use super::value::Value;

/// Each restriction is compared with each track, so their product has a limit.
const MAX_COMPARISONS: usize = 50_000_000;

/// The values of a line that agree on every pattern and every language range.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Track {
    line: Line,
    /// The longest language range that the tag matches.
    language: String,
    /// The class of the text, or 0.
    class: usize,
}

/// A cut on a track. The tracks are laid end to end.
type Position = (usize, Cut);

pub(crate) struct Regions {
    classes: Classes,
    languages: BTreeSet<String>,
    tracks: Vec<Track>,
    /// Region `n` lies between border `n` and the next.
    borders: Vec<Position>,
    /// How many values each region has.
    pub sizes: Vec<Size>,
    /// The regions of each restriction.
    pub runs: Vec<Vec<Range<usize>>>,
}

/// Basic filtering of RFC 4647: the tag is the range, or goes on from it with more subtags.
fn ranges_of(tag: &str) -> impl Iterator<Item = &str> {
    let prefixes = tag.rmatch_indices('-').map(|(end, _)| &tag[..end]);
    [tag].into_iter().chain(prefixes).chain([""])
}

impl Regions {
    /// Either all restrictions are of the calendar, and then so are the regions, or none is.
    pub(crate) fn new(restrictions: &[&Restriction]) -> Result<Self, String> {
        let all = restrictions.iter().flat_map(|restriction| &restriction.patterns);
        let patterns: IndexMap<&str, &Pattern> = all.map(|one| (&*one.source, one)).collect();
        let classes = Classes::new(&patterns.values().copied().collect::<Vec<_>>())?;
        let all = restrictions.iter().flat_map(|restriction| restriction.languages.iter().cloned());
        let languages: BTreeSet<_> = all.chain([String::new()]).collect();
        if classes.len() * languages.len() * restrictions.len() > MAX_COMPARISONS {
            return Err("the patterns and language ranges overlap in too many ways".into());
        }
        let tracks = if restrictions.iter().any(|restriction| restriction.is_calendar()) {
            Line::CALENDAR.map(|line| Track { line, language: String::new(), class: 0 }).into()
        } else {
            tracks(classes.len(), &languages)
        };
        let spans = |restriction: &&Restriction| {
            let own = restriction.patterns.iter().filter_map(|p| patterns.get_index_of(&*p.source));
            let own: Vec<_> = own.collect();
            spans(restriction, &tracks, |class| own.iter().all(|&p| classes.matches(class, p)))
        };
        let spans: Vec<_> = restrictions.iter().map(spans).collect();
        let ends = spans.iter().flatten().flat_map(|span| [span.start.clone(), span.end.clone()]);
        let outer = [(0, Cut::First), (tracks.len(), Cut::First)];
        let borders = Vec::from_iter(BTreeSet::from_iter(ends.chain(outer)));
        let number = |border| borders.partition_point(|other| other < border);
        let runs = spans.iter().map(|all| all.iter().map(|at| number(&at.start)..number(&at.end)));
        let runs = runs.map(Iterator::collect).collect();
        let sizes = sizes(&borders, &tracks, &classes)?;
        Ok(Regions { classes, languages, tracks, borders, sizes, runs })
    }

    /// The region of a value.
    pub(crate) fn of(&self, value: &Value) -> usize {
        let (line, point) = value.place();
        let (class, language) = match value {
            Value::Uri(text) | Value::String(text) => (self.classes.class_of(text), None),
            Value::Tagged(text, tag) => {
                let longest = ranges_of(tag).find(|&range| self.languages.contains(range));
                (self.classes.class_of(text), longest)
            }
            _ => (0, None),
        };
        let track = Track { line, language: language.unwrap_or_default().to_owned(), class };
        let track = self.tracks.partition_point(|other| *other < track);
        let position = (track, Cut::Beside(point, Side::Before));
        self.borders.partition_point(|border| *border <= position) - 1
    }
}

/// Every track, in order.
fn tracks(classes: usize, languages: &BTreeSet<String>) -> Vec<Track> {
    let track = |line, language: &str, class| Track { line, language: language.to_owned(), class };
    let mut tracks = Vec::from(Line::WITHOUT_TEXT.map(|line| track(line, "", 0)));
    let tagged = languages.iter().map(|language| (Line::Tagged, language.as_str()));
    for (line, language) in [(Line::Uris, ""), (Line::Strings, "")].into_iter().chain(tagged) {
        tracks.extend((0..classes).map(|class| track(line, language, class)));
    }
    tracks
}

/// Where the values of a restriction lie, with neighbouring stretches joined.
fn spans(
    restriction: &Restriction,
    tracks: &[Track],
    has_class: impl Fn(usize) -> bool,
) -> Vec<Range<Position>> {
    let mut spans: Vec<Range<Position>> = Vec::new();
    for (at, track) in tracks.iter().enumerate() {
        let stretch = restriction.stretches.iter().find(|stretch| stretch.line == track.line);
        let Some(stretch) = stretch.filter(|stretch| stretch.from < stretch.to) else { continue };
        let has_language = |range: &String| ranges_of(&track.language).any(|own| own == range);
        if has_class(track.class) && restriction.languages.iter().all(has_language) {
            let start = (at, stretch.from.clone());
            let end = match &stretch.to {
                Cut::Last => (at + 1, Cut::First),
                cut => (at, cut.clone()),
            };
            match spans.last_mut() {
                Some(last) if last.end == start => last.end = end,
                _ => spans.push(start..end),
            }
        }
    }
    spans
}

fn sizes(borders: &[Position], tracks: &[Track], classes: &Classes) -> Result<Vec<Size>, String> {
    let has_text = |track: usize| tracks.get(track).is_some_and(|track| track.line >= Line::Uris);
    let lengths = borders.iter().filter(|(at, _)| has_text(*at)).map(|(_, cut)| cut.next_length());
    let lengths = Vec::from_iter(BTreeSet::from_iter(lengths.chain([0])));
    let strings = classes.count(&lengths)?;
    let count = |at: usize, from: &Cut, to: &Cut| {
        let Track { line, class, .. } = tracks[at];
        if let Line::Calendar { unit, is_zoned } = line {
            return calendar::count(unit, is_zoned, from, to);
        }
        if !has_text(at) {
            return line.count(from, to);
        }
        let row = |cut: &Cut| lengths.partition_point(|&length| length < cut.next_length());
        let texts = strings[row(from)..row(to)].iter().map(|sizes| sizes[class]);
        // Infinitely many tags have the same longest range.
        let tags = if line == Line::Tagged { MANY } else { 1 };
        texts.fold(0, Size::saturating_add).saturating_mul(tags)
    };
    let size = |pair: &[Position]| {
        let ((first, from), (last, to)) = (&pair[0], &pair[1]);
        let on_track = |at: usize| {
            let from = if at == *first { from } else { &Cut::First };
            let to = if at == *last { to } else { &Cut::Last };
            if from < to { count(at, from, to) } else { 0 }
        };
        (*first..=*last).map(on_track).fold(0, Size::saturating_add)
    };
    Ok(borders.windows(2).map(size).collect())
}
