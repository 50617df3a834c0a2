package dev.wotdir.thing.history;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.wotdir.thing.StoredText;
import java.io.ByteArrayOutputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** The form in which history stores a TD's text: zlib with a preset dictionary, or else the plain text. */
public final class CompressedText {
    /** What most TDs have in common, which matters for the small ones. Stored texts need it, so it can never change. */
    private static final byte[] DICTIONARY = """
            "scheme":"oauth2","flow":"client","token":"https://","scopes":["bearer","format":"jwt","alg":"ES256",\
            "in":"header","name":"Authorization","basic_sc":{"scheme":"basic"},"uriVariables":{"profile":"support":\
            "version":{"instance":"1.0.0","model":"created":"modified":"titles":{"en":"descriptions":{"de":\
            "links":[{"rel":"type","href":"http://","type":"application/tm+json"},{"rel":"item","application/td+json",\
            "subprotocol":"longpoll","subprotocol":"sse","text/plain","coap://","mqtt://","ws://","base":"http://\
            "op":["readallproperties","writeallproperties","readmultipleproperties","writemultipleproperties"],\
            "events":{"data":{"op":["subscribeevent","unsubscribeevent"],"actions":{"input":{"output":{\
            "safe":false,"idempotent":false,"synchronous":true,"op":["invokeaction"],"htv:methodName":"POST"},\
            "type":"array","items":{"type":"boolean","type":"integer","enum":["required":["default":"const":\
            "type":"number","minimum":0,"maximum":100,"unit":"type":"object","properties":{"type":"string",\
            "op":["observeproperty","unobserveproperty"],"htv:methodName":"PUT"},"htv:methodName":"GET"},\
            "readOnly":true,"readOnly":false,"writeOnly":false,"observable":true,"observable":false,\
            "forms":[{"href":"/properties/","contentType":"application/json","op":["readproperty","writeproperty"]}]},\
            "securityDefinitions":{"nosec_sc":{"scheme":"nosec"}},"security":["nosec_sc"],"registration":{"ttl":\
            {"@context":["https://www.w3.org/2019/wot/td/v1","https://www.w3.org/2022/wot/td/v1.1",{"@language":"en"},\
            "https://www.w3.org/2022/wot/discovery"],"@type":"Thing","id":"urn:uuid:","title":"","description":"\
            """.getBytes(US_ASCII);

    private CompressedText() {}

    public static byte[] compress(StoredText text) {
        Deflater deflater = new Deflater();
        try {
            deflater.setDictionary(DICTIONARY);
            deflater.setInput(text.utf8());
            deflater.finish();
            ByteArrayOutputStream compressed = new ByteArrayOutputStream(1024);
            byte[] buffer = new byte[2048];
            while (!deflater.finished()) {
                compressed.write(buffer, 0, deflater.deflate(buffer));
            }
            return compressed.toByteArray();
        } finally {
            deflater.end();
        }
    }

    /** {@code size} is that of the plain text. */
    public static StoredText read(byte[] stored, int size, int splice) {
        if (stored[0] == '{') {
            return new StoredText(stored, splice);
        }
        Inflater inflater = new Inflater();
        try {
            byte[] utf8 = new byte[size];
            inflater.setInput(stored);
            inflater.inflate(utf8); // reads the header, which asks for the dictionary
            inflater.setDictionary(DICTIONARY);
            if (inflater.inflate(utf8) != size) {
                throw new DataFormatException("It is shorter than " + size + " bytes.");
            }
            return new StoredText(utf8, splice);
        } catch (DataFormatException e) {
            throw new IllegalStateException("A version in the history is damaged.", e);
        } finally {
            inflater.end();
        }
    }
}
