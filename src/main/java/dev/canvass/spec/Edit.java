package dev.canvass.spec;

import dev.canvass.formula.Formula;
import dev.canvass.formula.Rewriting;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.formula.variable.Expression;
import dev.canvass.model.term.Structure;
import java.util.List;
import java.util.Objects;

/** A change to a specification, which can be made, or put in words for a user to make. */
public sealed interface Edit {
  Specification applyTo(Specification before);

  /** A sentence that says how to make it in a model file. */
  String words();

  /** Another formula. */
  record SetFormula(String text) implements Edit {
    @Override
    public Specification applyTo(Specification before) {
      return before.with(ModelSettings::formula, Formula.parse(text));
    }

    @Override
    public String words() {
      return "Set formula = %s.".formatted(TomlText.quoteFormula(text));
    }
  }

  /** Takes a transformation such as {@code log(y)} out of the formula's left side. */
  record UnwrapResponse(String name, Expression written) implements Edit {
    @Override
    public Specification applyTo(Specification before) {
      return new SetFormula(Rewriting.withPlainResponse(before.model().formula(), name))
          .applyTo(before);
    }

    @Override
    public String words() {
      return "In the formula, write %s for %s."
          .formatted(new Expression.Name(name).label(), written.label());
    }
  }

  /** Another formula for the spread. */
  record SetSpread(String text) implements Edit {
    @Override
    public Specification applyTo(Specification before) {
      return before.with(ModelSettings::spread, SpreadFormula.parse(text));
    }

    @Override
    public String words() {
      return "Under [spread], set formula = %s.".formatted(TomlText.quoteFormula(text));
    }
  }

  /** Other values of some of a response's keys, which are checked together. */
  record SetResponse(String name, List<ResponseKey> keys) implements Edit {
    @Override
    public Specification applyTo(Specification before) {
      StoredResponse response = StoredResponse.of(before.model().response(name));
      for (ResponseKey key : keys) {
        response = key.applyTo(response);
      }
      return before.withEntry(ModelSettings::responses, name, response.settings());
    }

    @Override
    public String words() {
      StringBuilder text = new StringBuilder(keys.get(0).words());
      for (ResponseKey key : keys.subList(1, keys.size())) {
        text.append(key instanceof ResponseKey.NoLambda ? ", with " : " and ").append(key.words());
      }
      return "Under [response.%s], set %s.".formatted(TomlText.key(name), text);
    }
  }

  /** A structure for the terms of a grouping. */
  record SetStructure(String term, Structure.Dependence structure) implements Edit {
    @Override
    public Specification applyTo(Specification before) {
      return before.withEffect(term, EffectSettings::structure, structure);
    }

    @Override
    public String words() {
      return "Under [effect.%s], set structure = \"%s\"."
          .formatted(TomlText.key(term), structure.label);
    }
  }

  /** Gives a term the neighbours that another has. */
  record CopyNeighbours(String term, String from) implements Edit {
    @Override
    public Specification applyTo(Specification before) {
      ModelSettings model = before.model();
      EffectSettings other = model.effectOf(model.formula().termsNamed(from)[0]);
      return before.withEffect(
          term, EffectSettings::neighbours, Objects.requireNonNull(other.neighbours()));
    }

    @Override
    public String words() {
      return "Give [effect.%s] the neighbours of [effect.%s]."
          .formatted(TomlText.key(term), TomlText.key(from));
    }
  }
}
