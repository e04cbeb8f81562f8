package dev.canvass.spec;

import com.google.gson.FieldNamingPolicy;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonDeserializationContext;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializationContext;
import com.google.gson.JsonSerializer;
import com.google.gson.reflect.TypeToken;
import dev.canvass.data.table.FileFormat;
import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.formula.variable.Contrasts;
import dev.canvass.formula.variable.Expression;
import dev.canvass.gibbs.Update;
import dev.canvass.input.InputException;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.term.Structure;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.prior.CovariancePrior;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A specification as JSON, with every default written out. Gson writes the records by their
 * components, and the adapters here give other values the form that they have in a model file.
 *
 * <p>These names are a stored format. No path is stored, since a file counts by its contents and
 * may move: a data file is written as its format alone, and a map as its key. Code from Java is
 * written as a description.
 */
public final class SpecificationJson {
  static final Gson GSON = gson();

  /** What a file has for its path when it is read back. */
  static final Path NO_PATH = Path.of("");

  private static final String RUN = "run";

  private SpecificationJson() {}

  public static String write(Specification specification) {
    return GSON.toJson(tree(specification));
  }

  /** Refuses a text that lacks a setting, so that none takes a default unnoticed. */
  public static Specification read(String text) {
    JsonObject stored = JsonParser.parseString(text).getAsJsonObject();
    JsonObject whole = stored.deepCopy();
    whole.add(RUN, GSON.toJsonTree(RunSettings.onAllCores()));
    Specification read = GSON.fromJson(whole, Specification.class);
    requireKeys(stored, tree(read));
    return read;
  }

  static JsonObject tree(Specification specification) {
    JsonObject tree = GSON.toJsonTree(specification).getAsJsonObject();
    tree.remove(RUN);
    return tree;
  }

  private static void requireKeys(JsonElement stored, JsonElement expected) {
    if (expected instanceof JsonObject object) {
      for (String key : object.keySet()) {
        if (!stored.getAsJsonObject().has(key)) {
          throw new InputException(
              "The stored specification is damaged: it lacks \"%s\". Copy the fit again, or fit again."
                  .formatted(key));
        }
        requireKeys(stored.getAsJsonObject().get(key), object.get(key));
      }
    } else if (expected instanceof JsonArray list) {
      for (int i = 0; i < list.size(); i++) {
        requireKeys(stored.getAsJsonArray().get(i), list.get(i));
      }
    }
  }

  private static Gson gson() {
    // JSON has no numbers for infinite bounds.
    Object numbers =
        new Adapter<Double>(
            (value, context) ->
                Double.isFinite(value)
                    ? new JsonPrimitive(value)
                    : new JsonPrimitive(value.toString()),
            (json, context) -> json.getAsDouble());
    return new GsonBuilder()
        .setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_UNDERSCORES)
        .serializeNulls()
        .disableHtmlEscaping()
        .enableComplexMapKeySerialization()
        .registerTypeAdapter(double.class, numbers)
        .registerTypeAdapter(Double.class, numbers)
        .registerTypeAdapter(Formula.class, asText(Formula::text, Formula::parse))
        .registerTypeAdapter(SpreadFormula.class, asText(SpreadFormula::text, SpreadFormula::parse))
        .registerTypeHierarchyAdapter(
            Expression.class, asText(Expression::label, ContrastsSection::variable))
        .registerTypeAdapter(
            Structure.Dependence.class, asText(kind -> kind.label, Structure.Dependence::named))
        .registerTypeHierarchyAdapter(
            CovariancePrior.class, asText(PriorSection::describe, PriorSection::described))
        .registerTypeHierarchyAdapter(
            Update.class,
            SpecificationJson.<Update<?>>asText(
                update -> "an update given from Java", text -> new FromJava.StoredUpdate<>()))
        .registerTypeAdapter(MapFile.class, asText(MapFile::key, key -> new MapFile(NO_PATH, key)))
        .registerTypeAdapter(CvLimit.class, as(Double.class, CvLimit::value, CvLimit::new))
        .registerTypeAdapter(
            ResponseSettings.class,
            as(StoredResponse.class, StoredResponse::of, StoredResponse::settings))
        .registerTypeHierarchyAdapter(
            Indicator.class,
            as(StoredStatistic.class, StoredStatistic::of, StoredStatistic::indicator))
        .registerTypeHierarchyAdapter(
            TableSource.class,
            new Adapter<>(SpecificationJson::writeFormat, SpecificationJson::readFormat))
        .registerTypeHierarchyAdapter(
            Contrasts.class,
            new Adapter<>(SpecificationJson::writeContrasts, SpecificationJson::readContrasts))
        .registerTypeHierarchyAdapter(
            BenchmarkSettings.TargetFigures.class,
            new Adapter<>(SpecificationJson::writeTarget, SpecificationJson::readTarget))
        .create();
  }

  private static JsonElement writeFormat(TableSource source, JsonSerializationContext context) {
    FileFormat format =
        source instanceof TableSource.OnDisk disk ? disk.format() : FileFormat.DETECTED;
    return context.serialize(new TreeMap<>(format.settings()));
  }

  private static TableSource readFormat(JsonElement json, JsonDeserializationContext context) {
    Type settings = TypeToken.getParameterized(Map.class, String.class, String.class).getType();
    return new TableSource.OnDisk(NO_PATH, new FileFormat(context.deserialize(json, settings)));
  }

  private record StoredMatrix(List<String> names, double[][] rows) {}

  private static JsonElement writeContrasts(Contrasts contrasts, JsonSerializationContext context) {
    return contrasts instanceof Contrasts.ContrastMatrix matrix
        ? context.serialize(new StoredMatrix(matrix.names(), matrix.rows()))
        : new JsonPrimitive(((Contrasts.ContrastScheme) contrasts).label);
  }

  private static Contrasts readContrasts(JsonElement json, JsonDeserializationContext context) {
    if (json.isJsonPrimitive()) {
      return ContrastsSection.scheme(json.getAsString());
    }
    StoredMatrix matrix = context.deserialize(json, StoredMatrix.class);
    return new Contrasts.ContrastMatrix(matrix.names(), matrix.rows());
  }

  private static JsonElement writeTarget(
      BenchmarkSettings.TargetFigures target, JsonSerializationContext context) {
    if (target instanceof BenchmarkSettings.TableTarget table) {
      return context.serialize(table.source(), TableSource.class);
    }
    return target instanceof BenchmarkSettings.NumberTarget number
        ? new JsonPrimitive(number.value())
        : new JsonPrimitive("direct");
  }

  private static BenchmarkSettings.TargetFigures readTarget(
      JsonElement json, JsonDeserializationContext context) {
    if (json instanceof JsonPrimitive single) {
      return single.isNumber()
          ? new BenchmarkSettings.NumberTarget(single.getAsDouble())
          : new BenchmarkSettings.DirectTarget();
    }
    return new BenchmarkSettings.TableTarget(context.deserialize(json, TableSource.class));
  }

  private static <T> Adapter<T> asText(Function<T, String> write, Function<String, T> read) {
    return as(String.class, write, read);
  }

  /** Stores a value as one of another type, which Gson knows. */
  private static <T, S> Adapter<T> as(Class<S> stored, Function<T, S> write, Function<S, T> read) {
    return new Adapter<>(
        (value, context) -> context.serialize(write.apply(value), stored),
        (json, context) -> read.apply(context.deserialize(json, stored)));
  }

  private record Adapter<T>(
      BiFunction<T, JsonSerializationContext, JsonElement> write,
      BiFunction<JsonElement, JsonDeserializationContext, T> read)
      implements JsonSerializer<T>, JsonDeserializer<T> {
    @Override
    public JsonElement serialize(T value, Type type, JsonSerializationContext context) {
      return write.apply(value, context);
    }

    @Override
    public T deserialize(JsonElement json, Type type, JsonDeserializationContext context) {
      return read.apply(json, context);
    }
  }
}
