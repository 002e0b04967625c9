//! A file in the Manchester syntax: prefixes, a header and frames.

use super::parser::{FRAMES, PROPERTIES, Parser, Scope};
use super::tokens::Token;
use crate::owl::bytes::contents::AnnotationId;
use crate::owl::error::Fault;
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::{Term, Usage};

impl Parser<'_, '_, '_> {
    pub(super) fn file(&mut self) -> Result<(), Fault> {
        while self.tokens.take("Prefix:") {
            self.prefix()?;
        }
        self.note_kinds();
        if self.tokens.take("Ontology:") {
            while self.sink.document.names.len() < 2 && self.is_name(0) {
                let name = self.name(&[])?;
                self.sink.document.names.push(name);
            }
        }
        loop {
            let line = self.tokens.line();
            if self.tokens.take("Import:") {
                let iri = self.name(&[])?;
                self.state(Import, &[iri], &[], line)?;
            } else if self.tokens.take("Annotations:") {
                self.each_annotated(|parser| Ok((Annotation, parser.annotation()?.into())))?;
            } else {
                break;
            }
        }
        while self.tokens.peek(0) != Token::End {
            self.frame()?;
        }
        Ok(())
    }

    fn prefix(&mut self) -> Result<(), Fault> {
        let (Some(name), Token::Iri(iri)) =
            (self.tokens.word(0).strip_suffix(':'), self.tokens.peek(1))
        else {
            return Err(self
                .tokens
                .unexpected("a prefix and its IRI, as in `ex: <http://example.org/>`"));
        };
        self.sink.prefix(name, iri, self.tokens.line())?;
        if let Scope::File(prefixes) = &mut self.scope {
            prefixes.insert(name.to_owned(), iri.to_owned());
        }
        (0..2).for_each(|_| self.tokens.advance());
        Ok(())
    }

    /// Object and data properties are written alike, and their frames may follow their uses.
    fn note_kinds(&mut self) {
        let start = self.tokens;
        while self.tokens.peek(0) != Token::End {
            let usage = match self.tokens.word(0) {
                "ObjectProperty:" => Some(Usage::ObjectProperty),
                "DataProperty:" => Some(Usage::DataProperty),
                "Datatype:" => Some(Usage::Datatype),
                _ => None,
            };
            self.tokens.advance();
            // A fault here is met again, in the order of the file.
            if let Some(usage) = usage
                && let Ok(name) = self.name(&[usage])
            {
                self.sink.terms.mark(name, usage);
            }
        }
        self.tokens = start;
    }

    fn frame(&mut self) -> Result<(), Fault> {
        let (keyword, line) = (self.tokens.word(0), self.tokens.line());
        if !FRAMES.contains(&keyword) {
            return Err(self.tokens.unexpected(
                "a comma, a section such as `SubClassOf:` or a frame such as `Class:`",
            ));
        }
        self.tokens.advance();
        let annotations = self.annotations()?;
        let (kind, subject) = match keyword {
            "Class:" => (Class, self.class()?),
            "ObjectProperty:" => (ObjectProperty, self.object_property()?),
            "DataProperty:" => (DataProperty, self.name(&[Usage::DataProperty])?),
            "AnnotationProperty:" => (AnnotationProperty, self.name(&[Usage::AnnotationProperty])?),
            "Datatype:" => (Datatype, self.name(&[Usage::Datatype])?),
            "Individual:" => (NamedIndividual, self.individual()?),
            _ => {
                let (operator, arguments) = self.free_axiom(keyword)?;
                return self.state(operator, &arguments, &annotations, line);
            }
        };
        if self.sink.terms.as_iri(subject).is_some() {
            let entity = self.apply(kind, &[subject])?;
            self.state(Declaration, &[entity], &annotations, line)?;
        }
        while self.tokens.word(0).ends_with(':') && !FRAMES.contains(&self.tokens.word(0)) {
            let (section, place) = (self.tokens.word(0), self.tokens);
            self.tokens.advance();
            let misplaced = || place.unexpected(&format!("a section of `{keyword}`, or a frame"));
            self.each_annotated(|parser| {
                parser.item(kind, subject, section)?.ok_or_else(misplaced)
            })?;
        }
        Ok(())
    }

    /// An axiom that belongs to no entity's frame.
    fn free_axiom(&mut self, keyword: &str) -> Result<(Operator, Vec<Term>), Fault> {
        Ok(match keyword {
            "Rule:" => (DLSafeRule, self.rule()?),
            "EquivalentClasses:" => (EquivalentClasses, self.separated(",", Self::class)?),
            "DisjointClasses:" => (DisjointClasses, self.separated(",", Self::class)?),
            "SameIndividual:" => (SameIndividual, self.separated(",", Self::individual)?),
            "DifferentIndividuals:" => {
                (DifferentIndividuals, self.separated(",", Self::individual)?)
            }
            _ => {
                let all = self.separated(",", |parser| parser.property(PROPERTIES))?;
                let is_data = all.iter().any(|&property| self.is_data_property(property));
                let operator = match (keyword == "DisjointProperties:", is_data) {
                    (true, true) => DisjointDataProperties,
                    (true, false) => DisjointObjectProperties,
                    (false, true) => EquivalentDataProperties,
                    (false, false) => EquivalentObjectProperties,
                };
                (operator, all)
            }
        })
    }

    /// States each item of a list, with the annotations that stand before it.
    fn each_annotated(
        &mut self,
        item: impl Fn(&mut Self) -> Result<(Operator, Vec<Term>), Fault>,
    ) -> Result<(), Fault> {
        loop {
            let annotations = self.annotations()?;
            let line = self.tokens.line();
            let (operator, arguments) = item(self)?;
            self.state(operator, &arguments, &annotations, line)?;
            if !self.tokens.take(",") {
                return Ok(());
            }
        }
    }

    /// The axiom of one item of a section, or `None` if such a frame has no such section.
    fn item(
        &mut self,
        kind: Operator,
        subject: Term,
        section: &str,
    ) -> Result<Option<(Operator, Vec<Term>)>, Fault> {
        let data = &[Usage::DataProperty];
        let pair = |operator, other| (operator, vec![subject, other]);
        Ok(Some(match (kind, section) {
            (_, "Annotations:") => {
                let [property, value] = self.annotation()?;
                (AnnotationAssertion, vec![property, subject, value])
            }
            (Class, "SubClassOf:") => pair(SubClassOf, self.class()?),
            (Class, "SuperClassOf:") => (SubClassOf, vec![self.class()?, subject]),
            (Class, "EquivalentTo:") => pair(EquivalentClasses, self.class()?),
            (Class, "DisjointWith:") => pair(DisjointClasses, self.class()?),
            (Class, "DisjointUnionOf:") => {
                (DisjointUnion, [vec![subject], self.separated(",", Self::class)?].concat())
            }
            (Class, "HasKey:") => (HasKey, self.key(subject)?),
            (ObjectProperty, "Domain:") => pair(ObjectPropertyDomain, self.class()?),
            (ObjectProperty, "Range:") => pair(ObjectPropertyRange, self.class()?),
            (ObjectProperty, "SubPropertyOf:") => {
                pair(SubObjectPropertyOf, self.object_property()?)
            }
            (ObjectProperty, "EquivalentTo:") => {
                pair(EquivalentObjectProperties, self.object_property()?)
            }
            (ObjectProperty, "DisjointWith:") => {
                pair(DisjointObjectProperties, self.object_property()?)
            }
            (ObjectProperty, "InverseOf:") => {
                pair(InverseObjectProperties, self.object_property()?)
            }
            (ObjectProperty, "SubPropertyChain:") => {
                (SubObjectPropertyOf, vec![self.path()?, subject])
            }
            (ObjectProperty, "Characteristics:") => (self.characteristic()?, vec![subject]),
            (DataProperty, "Domain:") => pair(DataPropertyDomain, self.class()?),
            (DataProperty, "Range:") => pair(DataPropertyRange, self.range()?),
            (DataProperty, "SubPropertyOf:") => pair(SubDataPropertyOf, self.name(data)?),
            (DataProperty, "EquivalentTo:") => pair(EquivalentDataProperties, self.name(data)?),
            (DataProperty, "DisjointWith:") => pair(DisjointDataProperties, self.name(data)?),
            (DataProperty, "Characteristics:") => {
                self.tokens.expect("Functional")?;
                (FunctionalDataProperty, vec![subject])
            }
            (AnnotationProperty, "Domain:") => pair(AnnotationPropertyDomain, self.name(&[])?),
            (AnnotationProperty, "Range:") => pair(AnnotationPropertyRange, self.name(&[])?),
            (AnnotationProperty, "SubPropertyOf:") => {
                pair(SubAnnotationPropertyOf, self.name(&[])?)
            }
            (Datatype, "EquivalentTo:") => pair(DatatypeDefinition, self.range()?),
            (NamedIndividual, "Types:") => (ClassAssertion, vec![self.class()?, subject]),
            (NamedIndividual, "SameAs:") => pair(SameIndividual, self.individual()?),
            (NamedIndividual, "DifferentFrom:") => pair(DifferentIndividuals, self.individual()?),
            (NamedIndividual, "Facts:") => {
                let is_denied = self.tokens.take("not");
                self.fact(subject, is_denied)?
            }
            _ => return Ok(None),
        }))
    }

    fn characteristic(&mut self) -> Result<Operator, Fault> {
        let named = Operator::named(&[self.tokens.word(0), "ObjectProperty"].concat());
        let operator = named.filter(|&operator| operator != ObjectProperty);
        let operator = operator
            .ok_or_else(|| self.tokens.unexpected("a characteristic, such as `Transitive`"))?;
        self.tokens.advance();
        Ok(operator)
    }

    /// A property and a value.
    fn annotation(&mut self) -> Result<[Term; 2], Fault> {
        let property = self.name(&[Usage::AnnotationProperty])?;
        Ok([property, if self.is_literal(0) { self.literal()? } else { self.individual()? }])
    }

    /// The annotations of what follows, if `Annotations:` is next. Each may have its own before it.
    fn annotations(&mut self) -> Result<Vec<AnnotationId>, Fault> {
        let (mut open, mut finished) = (Vec::new(), Vec::new());
        loop {
            while finished.is_empty() && self.tokens.take("Annotations:") {
                open.push(Vec::new());
            }
            let Some(mut list) = open.pop() else { return Ok(finished) };
            let (line, [property, value]) = (self.tokens.line(), self.annotation()?);
            let nested = std::mem::take(&mut finished);
            list.extend(self.builder.annotation(property, value, &nested, line, self.sink)?);
            if self.tokens.take(",") {
                open.push(list);
            } else if open.is_empty() {
                return Ok(list);
            } else {
                finished = list;
            }
        }
    }
}
