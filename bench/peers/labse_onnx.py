"""LaBSE's sentence vectors from ONNX Runtime. Its weights are 8-bit in blocks, since one scale for a whole matrix ruins them."""
import json
from collections import defaultdict

import numpy as np
import onnxruntime
from onnx import TensorProto, helper, numpy_helper
from safetensors.numpy import load_file
from tokenizers import Tokenizer

BATCH, BLOCK, MOST_TOKENS = 32, 128, 128


def graph_of(weights: dict[str, np.ndarray], config: dict) -> bytes:
    nodes, constants = [], {}

    def apply(kind: str, *inputs: str, domain: str = "com.microsoft", **attributes: float) -> str:
        nodes.append(helper.make_node(kind, inputs, [f"v{len(nodes)}"], domain=domain, **attributes))
        return nodes[-1].output[0]

    def stored(name: str, value: np.ndarray | None = None) -> str:
        constants[name] = numpy_helper.from_array(weights[name] if value is None else value, name)
        return name

    def dense(value: str, name: str) -> str:
        rows, columns = weights[f"{name}.weight"].shape
        blocks = weights[f"{name}.weight"].reshape(rows, -1, BLOCK)
        scales = np.abs(blocks).max(axis=2) / 127
        levels = (np.rint(blocks / scales[..., None]) + 128).astype(np.uint8)
        inputs = [stored(f"{name}.levels", levels), stored(f"{name}.scales", scales), "", "", stored(f"{name}.bias")]
        return apply("MatMulNBits", value, *inputs, K=columns, N=rows, bits=8, block_size=BLOCK, accuracy_level=4)

    def norm(value: str, skip: str, name: str) -> str:
        parts = [stored(f"{name}.LayerNorm.{part}") for part in ("weight", "bias")]
        return apply("SkipLayerNormalization", value, skip, *parts, epsilon=config["layer_norm_eps"])

    hidden = norm("words", "places", "embeddings")
    for n in range(config["num_hidden_layers"]):
        layer = f"encoder.layer.{n}"
        roles = [dense(hidden, f"{layer}.attention.self.{role}") for role in ("query", "key", "value")]
        attended = apply("MultiHeadAttention", *roles, num_heads=config["num_attention_heads"])
        hidden = norm(dense(attended, f"{layer}.attention.output.dense"), hidden, f"{layer}.attention.output")
        wide = apply("Gelu", dense(hidden, f"{layer}.intermediate.dense"))
        hidden = norm(dense(wide, f"{layer}.output.dense"), hidden, f"{layer}.output")
    shape = ["batch", "tokens", config["hidden_size"]]
    *inputs, output = (helper.make_tensor_value_info(name, TensorProto.FLOAT, shape) for name in ("words", "places", hidden))
    graph = helper.make_graph(nodes, "labse", inputs, [output], list(constants.values()))
    imports = [helper.make_opsetid(domain, version) for domain, version in (("", 17), ("com.microsoft", 1))]
    return helper.make_model(graph, opset_imports=imports, ir_version=8).SerializeToString()


class Labse:
    def __init__(self, folder: str, options: onnxruntime.SessionOptions) -> None:
        self.weights = load_file(f"{folder}/model.safetensors")
        with open(f"{folder}/config.json") as file:
            self.session = onnxruntime.InferenceSession(graph_of(self.weights, json.load(file)), options)
        self.tokenizer = Tokenizer.from_file(f"{folder}/tokenizer.json")
        self.tokenizer.enable_truncation(MOST_TOKENS)

    def embed(self, texts: list[str]) -> np.ndarray:
        """Texts of one length go together, so nothing is padded."""
        words, places, segments = (self.weights[f"embeddings.{name}_embeddings.weight"] for name in ("word", "position", "token_type"))
        by_length = defaultdict(list)
        for n, encoding in enumerate(self.tokenizer.encode_batch(texts)):
            by_length[len(encoding.ids)].append((n, encoding.ids))
        firsts = np.zeros((len(texts), words.shape[1]), np.float32)
        for length, group in by_length.items():
            for first in range(0, len(group), BATCH):
                numbers, ids = map(np.array, zip(*group[first : first + BATCH]))
                inputs = {"words": words[ids], "places": np.tile(places[:length] + segments[0], (len(ids), 1, 1))}
                firsts[numbers] = self.session.run(None, inputs)[0][:, 0]
        return np.tanh(firsts @ self.weights["pooler.dense.weight"].T + self.weights["pooler.dense.bias"])
