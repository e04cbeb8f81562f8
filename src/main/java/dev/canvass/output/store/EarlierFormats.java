package dev.canvass.output.store;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.canvass.data.netcdf.NetCdfReader;
import dev.canvass.model.sample.Extent;
import dev.canvass.model.term.Structure;
import dev.canvass.output.store.Catalogue.ParameterEntry;
import dev.canvass.spec.TomlDefinition;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Supplies what a chains.h5 of an earlier format does not say of itself. One of format 1 to 8 holds
 * the whole fit, with the arrays that this class names. It repeats those releases' rules for names,
 * and must not follow later changes to the model's.
 */
final class EarlierFormats {
  /** From this format on, a file has its own catalogue and specification. */
  static final int FIRST_WITH_SPECIFICATION = 9;

  private static final int FIRST_ADAPTIVE = 10;

  /** The names in these two records are those of the stored JSON. */
  private record StoredExtent(
      List<String> occasions, List<Integer> steps, List<StoredTerm> terms) {}

  private record StoredTerm(
      String name, String structure, List<List<String>> areas, List<List<Integer>> neighbours) {}

  private final NetCdfReader reader;
  private final int version;
  private final List<String> terms;
  private final Map<String, List<Integer>> shapes = new LinkedHashMap<>();
  private final List<ParameterEntry> parameters = new ArrayList<>();

  private EarlierFormats(NetCdfReader reader, int version) {
    this.reader = reader;
    this.version = version;
    this.terms = version == 1 ? List.of("cluster") : reader.texts("canvass/grouping");
  }

  static ChainsFile.Description upgrade(NetCdfReader reader, int version) {
    EarlierFormats file = new EarlierFormats(reader, version);
    return new ChainsFile.Description(file.catalogue(), rows -> file.definition().upgrade(rows));
  }

  /** A stored specification, with each setting that came after its format as it was until then. */
  static String withLaterSettings(String specification, int version) {
    JsonObject stored = JsonParser.parseString(specification).getAsJsonObject();
    if (version < FIRST_ADAPTIVE) {
      JsonObject model = stored.getAsJsonObject("model");
      model.addProperty("model", false);
      model
          .getAsJsonObject("response")
          .asMap()
          .values()
          .forEach(response -> response.getAsJsonObject().addProperty("errors_modelled", false));
    }
    return stored.toString();
  }

  private TomlDefinition definition() {
    int[] shape = reader.shape("posterior/beta");
    return new TomlDefinition(
        version,
        reader.text("canvass/definition"),
        extent(),
        reader.groups().contains(ChainsFormat.UNWEIGHTED),
        IntStream.range(0, terms.size())
            .mapToObj(term -> (String) attribute(numbered("cluster_prior", term)))
            .toList(),
        (String) attribute("unit_prior"),
        attribute("scheme").equals("centred"),
        shape[0],
        ((Number) attribute("warmup")).intValue(),
        shape[1],
        ((Number) attribute("thin")).intValue(),
        ((Number) attribute("seed")).longValue());
  }

  private Extent extent() {
    if (!reader.has(ChainsFormat.MODEL, "extent")) {
      return Extent.NONE;
    }
    StoredExtent stored = new Gson().fromJson(reader.text("canvass/extent"), StoredExtent.class);
    return new Extent(
        stored.occasions(),
        stored.steps(),
        stored.terms().stream()
            .collect(
                Collectors.toMap(
                    StoredTerm::name,
                    term ->
                        new Extent.Effect(
                            Structure.Dependence.named(term.structure()),
                            term.areas(),
                            term.neighbours()))));
  }

  private Catalogue catalogue() {
    addCoefficients();
    addUnitCovariances();
    for (int term = 0; term < terms.size(); term++) {
      String array = numbered("Delta", term);
      List<String> effects = labels(array + "_row");
      shapes.put(array, List.of(effects.size(), effects.size()));
      addTriangle(
          array, 0, terms.size() == 1 ? "Delta[" : "Delta[" + terms.get(term) + ",", effects);
    }
    addVector("rho", "rho", "rho_term");
    addVector("box_cox_lambda", "lambda", "box_cox_response");
    addVector("dispersion", "dispersion", "dispersed");
    addVector("gamma", "gamma", "spread_term");
    addVector("spread_shape", "spread_shape", "spread_grouping");
    for (int term = 0; term < terms.size(); term++) {
      addArray(
          numbered("u", term),
          terms.size() == 1 ? "cluster" : numbered("level", term),
          numbered("effect", term));
    }
    addArray("v", "spread_level");
    addArray("latent", "censored");
    return new Catalogue(shapes, parameters);
  }

  private void addCoefficients() {
    addArray("beta", "occasion", "response", "term");
    List<String> columns = labels("term");
    int element = 0;
    for (String occasion : labels("occasion")) {
      for (String equation : onOccasion(labels("response"), occasion)) {
        for (String column : columns) {
          parameters.add(
              new ParameterEntry("beta[" + equation + "," + column + "]", "beta", element++));
        }
      }
    }
  }

  private void addUnitCovariances() {
    if (!reader.has(ChainsFormat.POSTERIOR, "Sigma")) {
      return;
    }
    List<String> blocks = labels("Sigma_block");
    List<String> rows = labels("Sigma_row");
    shapes.put("Sigma", List.of(blocks.size(), rows.size(), rows.size()));
    for (int block = 0; block < blocks.size(); block++) {
      addTriangle("Sigma", block, "Sigma[", onOccasion(rows, blocks.get(block)));
    }
  }

  private void addTriangle(String array, int block, String opening, List<String> labels) {
    int size = labels.size();
    for (int row = 0; row < size; row++) {
      for (int column = 0; column <= row; column++) {
        String name = opening + labels.get(row) + "," + labels.get(column) + "]";
        parameters.add(new ParameterEntry(name, array, (block * size + row) * size + column));
      }
    }
  }

  private void addVector(String array, String name, String axis) {
    addArray(array, axis);
    List<String> labels = shapes.containsKey(array) ? labels(axis) : List.of();
    for (int i = 0; i < labels.size(); i++) {
      parameters.add(new ParameterEntry(name + "[" + labels.get(i) + "]", array, i));
    }
  }

  /** Only some models have each array. */
  private void addArray(String array, String... axes) {
    if (reader.has(ChainsFormat.POSTERIOR, array)) {
      shapes.put(array, Stream.of(axes).map(axis -> labels(axis).size()).toList());
    }
  }

  private Object attribute(String name) {
    return reader.attribute("/", name).orElseThrow();
  }

  private List<String> labels(String axis) {
    return reader.texts(ChainsFormat.POSTERIOR + "/" + axis);
  }

  private static List<String> onOccasion(List<String> responses, String occasion) {
    return responses.stream()
        .map(name -> occasion.isEmpty() ? name : name + ":" + occasion)
        .toList();
  }

  private String numbered(String name, int term) {
    return terms.size() == 1 ? name : name + "_" + (term + 1);
  }
}
