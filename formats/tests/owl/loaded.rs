//! An ontology that is loaded once.

use cpdl_formats::owl::{self, Options, Question};

use super::{constraints, functional};

#[test]
fn each_question_is_posed_as_if_it_were_the_only_one() {
    let text = functional("SubClassOf(:Cat :Pet) ClassAssertion(:Cat :tom) HasKey(:Cat () (:id))");
    let claim = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&claim, "ClassAssertion(:Stray :felix)").unwrap();
    let loaded = owl::load_text(&text, None, &Options::default()).unwrap();
    let (mut entails, mut class) = (Options::default(), Options::default());
    (entails.entails, class.class) = (Some(claim.path().to_owned()), Some("Cat".to_owned()));
    for (question, options) in [
        (Question::Entails(claim.path()), &entails),
        (Question::Satisfiable("Cat"), &class),
        (Question::Entails(claim.path()), &entails),
        (Question::Consistent, &Options::default()),
    ] {
        let asked = loaded.ask(question, &Default::default()).unwrap();
        let alone = owl::read_text(&text, None, options).unwrap();
        assert_eq!(constraints(&asked), constraints(&alone));
        assert_eq!(asked.problem.syntax().atoms().len(), alone.problem.syntax().atoms().len());
    }
    assert!(loaded.ask(Question::Satisfiable("Stray"), &Default::default()).is_err());
}
