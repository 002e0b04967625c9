// Answers, with HermiT, the questions that compare.py asks: one JVM for all ontologies.

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import org.semanticweb.HermiT.Configuration;
import org.semanticweb.HermiT.Reasoner;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.*;

public class Hermit {
    /** Each argument is a case's folder. Prints its name and its facts, with tabs between. */
    public static void main(String[] folders) {
        for (String folder : folders) {
            String facts;
            try {
                facts = String.join("\t", facts(folder));
            } catch (Exception | StackOverflowError | OutOfMemoryError failure) {
                facts = "unknown " + failure.getClass().getSimpleName();
            }
            System.out.println(folder + "\t" + facts);
        }
    }

    static OWLOntology load(File file) throws OWLException {
        return OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(file);
    }

    static List<String> facts(String folder) throws OWLException {
        OWLOntology ontology = load(new File(folder, "premise.ofn"));
        OWLDataFactory make = ontology.getOWLOntologyManager().getOWLDataFactory();
        Configuration configuration = new Configuration();
        configuration.individualTaskTimeout = 1000;
        Reasoner reasoner = new Reasoner(configuration, ontology);
        if (!reasoner.isConsistent()) return List.of("unsat");
        List<String> facts = new ArrayList<>(List.of("sat"));
        for (OWLClass sub : ontology.getClassesInSignature()) {
            if (sub.isBuiltIn()) continue;
            String name = sub.getIRI().getFragment();
            if (!reasoner.isSatisfiable(sub)) {
                facts.add(name + " Nothing");
                continue;
            }
            for (OWLClass sup : ontology.getClassesInSignature()) {
                if (sup.isBuiltIn() || sup.equals(sub)) continue;
                if (!reasoner.isSatisfiable(make.getOWLObjectIntersectionOf(sub, sup.getObjectComplementOf())))
                    facts.add(name + " " + sup.getIRI().getFragment());
            }
            for (OWLNamedIndividual member : ontology.getIndividualsInSignature()) {
                OWLClassExpression outside = make.getOWLObjectIntersectionOf(
                    make.getOWLObjectOneOf(member), sub.getObjectComplementOf());
                if (!reasoner.isSatisfiable(outside)) facts.add(member.getIRI().getFragment() + " " + name);
            }
        }
        boolean follows = reasoner.isEntailed(
            (java.util.Set<? extends OWLAxiom>) load(new File(folder, "conclusion.ofn")).getLogicalAxioms());
        facts.add(follows ? "valid" : "invalid");
        return facts;
    }
}
