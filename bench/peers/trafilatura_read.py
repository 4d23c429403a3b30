"""Reads a WARC with trafilatura, into JSON Lines. Prints the CPU seconds of the whole process.

usage: trafilatura_read.py INPUT.warc.gz OUT.jsonl
"""
import json
import sys
import time

from trafilatura import bare_extraction
from warcio.archiveiterator import ArchiveIterator

with open(sys.argv[1], "rb") as crawl, open(sys.argv[2], "w") as out:
    for record in ArchiveIterator(crawl):
        if record.rec_type != "response":
            continue
        url = record.rec_headers["WARC-Target-URI"]
        page = bare_extraction(record.content_stream().read(), url=url, with_metadata=True, include_comments=False)
        if page:
            print(json.dumps({"url": url, "text": page.text, "publishedAt": page.date}), file=out)
print(time.process_time())
