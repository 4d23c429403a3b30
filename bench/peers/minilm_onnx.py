"""Builds multilingual MiniLM as an 8-bit ONNX graph, from its published weights and ONNX Runtime's fused operators."""
import json

import numpy as np
import onnx
from huggingface_hub import hf_hub_download
from onnx import TensorProto, helper, numpy_helper
from onnxruntime.quantization import QuantType, quantize_dynamic
from safetensors.numpy import load_file

NAME = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"


def build(folder: str) -> str:
    weights = load_file(hf_hub_download(NAME, "model.safetensors"))
    with open(hf_hub_download(NAME, "config.json")) as file:
        config = json.load(file)
    nodes, constants = [], []

    def constant(value: np.ndarray) -> str:
        constants.append(numpy_helper.from_array(np.ascontiguousarray(value), f"c{len(constants)}"))
        return constants[-1].name

    def node(kind: str, *inputs: str, domain: str = "com.microsoft", **attributes: float) -> str:
        nodes.append(helper.make_node(kind, inputs, [f"v{len(nodes)}"], f"n{len(nodes)}", domain=domain, **attributes))
        return nodes[-1].output[0]

    def times(value: str, name: str) -> str:
        return node("MatMul", value, constant(weights[f"{name}.dense.weight"].T), domain="")

    def add_and_norm(value: str, skip: str, name: str) -> str:
        parts = [constant(weights[f"{name}.{part}"]) for part in ("LayerNorm.weight", "LayerNorm.bias", "dense.bias")]
        return node("SkipLayerNormalization", times(value, name), skip, *parts, epsilon=config["layer_norm_eps"])

    places = weights["embeddings.position_embeddings.weight"] + weights["embeddings.token_type_embeddings.weight"][0]
    hidden = node(
        "SkipLayerNormalization",
        node("Gather", constant(weights["embeddings.word_embeddings.weight"]), "ids", domain=""),
        node("Gather", constant(places), "places", domain=""),
        *[constant(weights[f"embeddings.LayerNorm.{part}"]) for part in ("weight", "bias")],
        epsilon=config["layer_norm_eps"],
    )
    for layer in (f"encoder.layer.{n}" for n in range(config["num_hidden_layers"])):
        joined = [
            np.concatenate([weights[f"{layer}.attention.self.{role}.{part}"] for role in ("query", "key", "value")]).T
            for part in ("weight", "bias")
        ]
        attended = node("Attention", hidden, *map(constant, joined), "lengths", num_heads=config["num_attention_heads"])
        hidden = add_and_norm(attended, hidden, f"{layer}.attention.output")
        wide = node("BiasGelu", times(hidden, f"{layer}.intermediate"), constant(weights[f"{layer}.intermediate.dense.bias"]))
        hidden = add_and_norm(wide, hidden, f"{layer}.output")

    inputs = [helper.make_tensor_value_info(name, TensorProto.INT32, ["batch", "tokens"]) for name in ("ids", "places")]
    inputs.append(helper.make_tensor_value_info("lengths", TensorProto.INT32, ["batch"]))
    output = helper.make_tensor_value_info(hidden, TensorProto.FLOAT, ["batch", "tokens", config["hidden_size"]])
    versions = [helper.make_opsetid("", 17), helper.make_opsetid("com.microsoft", 1)]
    graph = helper.make_graph(nodes, "minilm", inputs, [output], constants)
    onnx.save(helper.make_model(graph, opset_imports=versions, ir_version=8), f"{folder}/float.onnx")
    quantize_dynamic(
        f"{folder}/float.onnx",
        f"{folder}/int8.onnx",
        op_types_to_quantize=["MatMul", "Attention"],
        weight_type=QuantType.QInt8,
        extra_options={"DefaultTensorType": TensorProto.FLOAT},
    )
    return f"{folder}/int8.onnx"
