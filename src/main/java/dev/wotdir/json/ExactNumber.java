package dev.wotdir.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.node.NumericNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A JSON number that is written as it was read. Two are equal when their values are, as {@code 1} and {@code 1.0}. */
final class ExactNumber extends NumericNode {
    // PostgreSQL's numeric type, which JSONB uses.
    private static final int MAX_INTEGER_DIGITS = 131_072;
    private static final int MAX_FRACTION_DIGITS = 16_383;

    /** Shared, so that an array of short numbers does not take forty times the memory of its text. */
    private static final Map<String, ExactNumber> SMALL = IntStream.range(-99, 1000)
            .mapToObj(Integer::toString)
            .collect(Collectors.toUnmodifiableMap(literal -> literal, ExactNumber::new));

    private final String literal;

    private ExactNumber(String literal) {
        this.literal = literal;
    }

    static ExactNumber of(String literal) {
        ExactNumber small = literal.length() <= 3 ? SMALL.get(literal) : null;
        return small != null ? small : new ExactNumber(literal);
    }

    boolean fitsPostgres() {
        if (literal.length() < MAX_FRACTION_DIGITS && literal.indexOf('e') < 0 && literal.indexOf('E') < 0) {
            return true;
        }
        if (literal.length() > 2 * MAX_INTEGER_DIGITS) {
            return false;
        }
        try {
            BigDecimal value = decimalValue();
            return value.scale() <= MAX_FRACTION_DIGITS
                    && (long) value.precision() - value.scale() <= MAX_INTEGER_DIGITS;
        } catch (NumberFormatException exponentTooLarge) {
            return false;
        }
    }

    @Override
    public boolean isIntegralNumber() {
        return literal.indexOf('.') < 0 && literal.indexOf('e') < 0 && literal.indexOf('E') < 0;
    }

    @Override
    public boolean isFloatingPointNumber() {
        return !isIntegralNumber();
    }

    @Override
    public boolean isBigInteger() {
        return isIntegralNumber();
    }

    @Override
    public boolean isBigDecimal() {
        return !isIntegralNumber();
    }

    @Override
    public boolean canConvertToExactIntegral() {
        if (isIntegralNumber()) {
            return true;
        }
        BigDecimal value = decimalValue();
        return value.scale() <= 0 || value.setScale(0, RoundingMode.DOWN).compareTo(value) == 0;
    }

    @Override
    public boolean canConvertToInt() {
        return Math.abs(doubleValue()) <= Integer.MAX_VALUE;
    }

    @Override
    public boolean canConvertToLong() {
        return Math.abs(doubleValue()) < 1e19 && bigIntegerValue().bitLength() < Long.SIZE;
    }

    @Override
    public JsonToken asToken() {
        return isIntegralNumber() ? JsonToken.VALUE_NUMBER_INT : JsonToken.VALUE_NUMBER_FLOAT;
    }

    @Override
    public JsonParser.NumberType numberType() {
        return isIntegralNumber() ? JsonParser.NumberType.BIG_INTEGER : JsonParser.NumberType.BIG_DECIMAL;
    }

    @Override
    public Number numberValue() {
        return isIntegralNumber() ? bigIntegerValue() : decimalValue();
    }

    @Override
    public int intValue() {
        return decimalValue().intValue();
    }

    @Override
    public long longValue() {
        return decimalValue().longValue();
    }

    @Override
    public double doubleValue() {
        return Double.parseDouble(literal);
    }

    @Override
    public BigDecimal decimalValue() {
        return NumberInput.parseBigDecimal(literal, literal.length() > 500);
    }

    @Override
    public BigInteger bigIntegerValue() {
        return decimalValue().toBigInteger();
    }

    @Override
    public String asText() {
        return literal;
    }

    @Override
    public void serialize(JsonGenerator generator, SerializerProvider provider) throws IOException {
        generator.writeNumber(literal);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ExactNumber number
                && (literal.equals(number.literal) || decimalValue().compareTo(number.decimalValue()) == 0);
    }

    @Override
    public int hashCode() {
        // Hashes the significant digits and the magnitude. As doubles, long or huge numbers would all collide.
        int hash = 0;
        int zeros = 0;
        for (int i = 0; i < literal.length() && Character.toLowerCase(literal.charAt(i)) != 'e'; i++) {
            char digit = literal.charAt(i);
            if (digit == '0') {
                zeros++;
            } else if (digit > '0') {
                hash = hash == 0 ? digit : 31 * (31 * hash + zeros) + digit;
                zeros = 0;
            }
        }
        BigDecimal value = decimalValue();
        return hash == 0 ? 0 : 31 * hash + value.precision() - value.scale();
    }
}
