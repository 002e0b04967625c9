//! Reduces a class hierarchy, or the types of individuals, to a digest of all entailed pairs,
//! so that two can be compared.

use std::collections::{BTreeMap, BTreeSet};

const THING: &str = "http://www.w3.org/2002/07/owl#Thing";
const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";

/// The digest of lines of subclass, tab, superclass.
pub fn of_table(text: &str) -> String {
    digest(text.lines().filter_map(|line| line.split_once('\t')))
}

/// The digest of the `SubClassOf` and `EquivalentClasses` axioms between names in OWL/XML.
pub fn of_owl_xml(text: &str) -> String {
    let (mut pairs, mut classes) = (Vec::new(), Vec::<String>::new());
    for tag in text.split('<') {
        match tag.split(|c: char| c.is_whitespace() || c == '>').next() {
            Some("SubClassOf" | "EquivalentClasses") => classes.clear(),
            Some("Class") => classes.extend(tag.split('"').nth(1).map(full_iri)),
            Some(end @ ("/SubClassOf" | "/EquivalentClasses")) => {
                if end == "/EquivalentClasses" {
                    classes.extend(classes.first().cloned());
                }
                pairs.extend(classes.windows(2).map(|pair| (pair[0].clone(), pair[1].clone())));
            }
            _ => {}
        }
    }
    digest(pairs.iter().map(|(below, above)| (&**below, &**above)))
}

/// The digest of lines of individual, tab, class, which list every class.
pub fn of_types_table(text: &str) -> String {
    types_digest(text.lines().filter_map(|line| line.split_once('\t')).collect())
}

/// The digest of the `ClassAssertion` axioms in OWL/XML, which list every class.
pub fn of_types_owl_xml(text: &str) -> String {
    let pairs = text.split("<ClassAssertion>").skip(1).filter_map(|axiom| {
        let mut iris = axiom.split("</ClassAssertion>").next()?.split('"').skip(1).step_by(2);
        let class = full_iri(iris.next()?);
        axiom.contains("<NamedIndividual").then_some((full_iri(iris.next()?), class))
    });
    let pairs: Vec<_> = pairs.collect();
    types_digest(pairs.iter().map(|(individual, class)| (&**individual, &**class)).collect())
}

fn types_digest(pairs: BTreeSet<(&str, &str)>) -> String {
    let mut digest = Digest::new();
    pairs.into_iter().filter(|pair| pair.1 != THING).for_each(|pair| digest.add(pair));
    digest.finish()
}

/// FNV-1a, because results are kept and the standard hasher may change.
struct Digest {
    pairs: u64,
    hash: u64,
}

impl Digest {
    fn new() -> Digest {
        Digest { pairs: 0, hash: 0xcbf2_9ce4_8422_2325 }
    }

    fn add(&mut self, (left, right): (&str, &str)) {
        self.pairs += 1;
        for byte in [left, "\t", right, "\n"].into_iter().flat_map(str::bytes) {
            self.hash = (self.hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }

    fn finish(self) -> String {
        format!("{} pairs #{:016x}", self.pairs, self.hash)
    }
}

fn full_iri(attribute: &str) -> String {
    match attribute {
        "owl:Thing" => THING.to_owned(),
        "owl:Nothing" => NOTHING.to_owned(),
        _ => attribute.replace("&apos;", "'").replace("&amp;", "&"),
    }
}

fn digest<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    let mut parents = BTreeMap::<_, Vec<_>>::new();
    pairs.for_each(|(below, above)| parents.entry(below).or_default().push(above));
    let mut digest = Digest::new();
    for &class in parents.keys().filter(|class| ![THING, NOTHING].contains(class)) {
        let (mut ancestors, mut stack) = (BTreeSet::new(), vec![class, THING]);
        while let Some(next) = stack.pop() {
            if ancestors.insert(next) {
                stack.extend(parents.get(next).into_iter().flatten());
            }
        }
        let empty = ancestors.contains(NOTHING);
        ancestors.retain(|&above| if empty { above == NOTHING } else { above != THING });
        for above in ancestors.into_iter().filter(|&above| above != class) {
            digest.add((class, above));
        }
    }
    digest.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn assertions_have_the_digest_of_their_table_without_owl_thing() {
        let xml = r#"<ClassAssertion><Class IRI="a"/><NamedIndividual IRI="i"/></ClassAssertion>
            <ClassAssertion><Class abbreviatedIRI="owl:Thing"/><NamedIndividual IRI="j"/></ClassAssertion>"#;
        assert_eq!(of_types_owl_xml(xml), of_types_table("i\ta\n"));
        assert_ne!(of_types_owl_xml(xml), of_types_table("j\ta\n"));
    }

    #[test]
    fn direct_pairs_and_axioms_have_the_digest_of_their_closure() {
        let all = of_table(&format!("a\tb\na\tc\nb\tc\nc\tb\nd\t{NOTHING}\n"));
        let xml = r#"<SubClassOf><Class IRI="a"/><Class IRI="b"/></SubClassOf>
            <SubClassOf><Class IRI="b"/><Class abbreviatedIRI="owl:Thing"/></SubClassOf>
            <EquivalentClasses><Class IRI="b"/><Class IRI="c"/></EquivalentClasses>
            <EquivalentClasses><Class IRI="d"/><Class abbreviatedIRI="owl:Nothing"/></EquivalentClasses>"#;
        assert!(all.starts_with("5 pairs"));
        assert_eq!(of_owl_xml(xml), all);
        assert_ne!(of_table(&format!("b\ta\nb\tc\nc\tb\nd\t{NOTHING}\n")), all);
    }
}
