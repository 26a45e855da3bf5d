import java.math.BigInteger;
import java.util.Arrays;
import java.util.HexFormat;
import org.bouncycastle.crypto.digests.SHA1Digest;
import org.bouncycastle.crypto.engines.RSAEngine;
import org.bouncycastle.crypto.params.RSAKeyParameters;
import org.bouncycastle.crypto.signers.ISO9796d2Signer;

/** Prints the message of a 365-byte VDV envelope. Takes the authority's modulus and the envelope, in hex. */
public class Recover {
    public static void main(String[] arguments) throws Exception {
        byte[] envelope = HexFormat.of().parseHex(arguments[1]);
        var authority = new RSAKeyParameters(false, new BigInteger(arguments[0], 16), BigInteger.valueOf(65537));
        byte[] certificate = recover(authority, part(envelope, 159, 192), part(envelope, 354, 1));
        var module = new RSAKeyParameters(
            false, new BigInteger(1, part(certificate, 39, 128)), new BigInteger(1, part(certificate, 167, 4)));
        System.out.print(HexFormat.of().formatHex(recover(module, part(envelope, 3, 128), part(envelope, 133, 18))));
    }

    static byte[] recover(RSAKeyParameters key, byte[] signature, byte[] rest) throws Exception {
        var signer = new ISO9796d2Signer(new RSAEngine(), new SHA1Digest(), true);
        signer.init(false, key);
        signer.updateWithRecoveredMessage(signature);
        byte[] start = signer.getRecoveredMessage();
        signer.update(rest, 0, rest.length);
        if (!signer.verifySignature(signature)) {
            throw new SecurityException("the seal does not hold");
        }
        return org.bouncycastle.util.Arrays.concatenate(start, rest);
    }

    static byte[] part(byte[] data, int start, int length) {
        return Arrays.copyOfRange(data, start, start + length);
    }
}
