"""Writes a SmolLM2 model's safetensors as GGUF, for llama.cpp: to-gguf.py REPOSITORY FILE

conda-forge's llama.cpp comes without its converter. `gguf` is the library that the converter is built on.
"""

import json
import sys
from pathlib import Path

import gguf
import numpy as np
from huggingface_hub import hf_hub_download

repository, target = sys.argv[1:]


def download(name):
    return Path(hf_hub_download(repository, name))


def read_tensors(path):
    """A safetensors file is the length of a JSON header, that header, and the data."""
    file = np.memmap(path, mode="r")
    start = 8 + int.from_bytes(file[:8], "little")
    header = json.loads(bytes(file[8:start]))
    header.pop("__metadata__", None)
    for name, tensor in header.items():
        assert tensor["dtype"] == "BF16", f"{name} is {tensor['dtype']}, and only BF16 is read."
        begin, end = tensor["data_offsets"]
        # A bfloat16 is the upper half of a float32.
        halves = np.frombuffer(file[start + begin : start + end], np.uint16)
        yield name, (halves.astype(np.uint32) << 16).view(np.float32).reshape(tensor["shape"])


def interleave(weights, heads):
    """Transformers rotates the two halves of a head against each other, and llama.cpp rotates neighbours."""
    return weights.reshape(heads, 2, -1, weights.shape[1]).swapaxes(1, 2).reshape(weights.shape)


config = json.loads(download("config.json").read_bytes())
writer = gguf.GGUFWriter(target, "llama")
writer.add_name(repository)
writer.add_block_count(config["num_hidden_layers"])
writer.add_context_length(config["max_position_embeddings"])
writer.add_embedding_length(config["hidden_size"])
writer.add_feed_forward_length(config["intermediate_size"])
writer.add_head_count(config["num_attention_heads"])
writer.add_head_count_kv(config["num_key_value_heads"])
writer.add_layer_norm_rms_eps(config["rms_norm_eps"])
writer.add_rope_freq_base(config["rope_theta"])

tokenizer = download("tokenizer.json")
download("tokenizer_config.json")
vocabulary = json.loads(tokenizer.read_bytes())
ids = vocabulary["model"]["vocab"]
special = {token["content"] for token in vocabulary["added_tokens"]}
tokens = sorted(ids, key=ids.get)
writer.add_tokenizer_model("gpt2")
writer.add_tokenizer_pre("smollm")
writer.add_token_list(tokens)
writer.add_token_types([gguf.TokenType.CONTROL if token in special else gguf.TokenType.NORMAL for token in tokens])
writer.add_add_bos_token(False)
gguf.SpecialVocab(tokenizer.parent, load_merges=True).add_to_gguf(writer)

names = gguf.get_tensor_name_map(gguf.MODEL_ARCH.LLAMA, config["num_hidden_layers"])
for name, weights in read_tensors(download("model.safetensors")):
    if ".q_proj." in name:
        weights = interleave(weights, config["num_attention_heads"])
    if ".k_proj." in name:
        weights = interleave(weights, config["num_key_value_heads"])
    writer.add_tensor(names.get_name(name, [".weight"]), weights.astype(np.float16) if weights.ndim > 1 else weights)

writer.write_header_to_file()
writer.write_kv_data_to_file()
writer.write_tensors_to_file()
writer.close()
